// One compilation unit of `.debug_info`: its entries, and what their attributes point at.
import { type Cursor, Damaged } from "./cursor.js";
import {
  ADDRESS_INDICES,
  type Encoding,
  Form,
  readValue,
  type Sections,
  STRING_INDICES,
  textOf,
  type Value,
} from "./forms.js";

export const Attribute = {
  name: 0x03,
  lineProgram: 0x10,
  low: 0x11,
  high: 0x12,
  folder: 0x1b,
  origin: 0x31,
  specification: 0x47,
  ranges: 0x55,
  callColumn: 0x57,
  callFile: 0x58,
  callLine: 0x59,
  linkageName: 0x6e,
  stringsBase: 0x72,
  addressBase: 0x73,
  rangesBase: 0x74,
} as const;

export interface DebugEntry {
  readonly tag: number;
  readonly hasChildren: boolean;
  readonly values: ReadonlyMap<number, Value>;
}

interface Abbreviation extends Omit<DebugEntry, "values"> {
  readonly fields: readonly (readonly [attribute: number, form: number, implicit: number])[];
}

export type Abbreviations = ReadonlyMap<number, Abbreviation>;
export type Range = readonly [start: number, end: number];

export function readAbbreviations(cursor: Cursor): Abbreviations {
  const table = new Map<number, Abbreviation>();
  for (let code = cursor.unsigned(); code !== 0; code = cursor.unsigned()) {
    const [tag, hasChildren] = [cursor.unsigned(), cursor.byte() !== 0];
    const fields: [number, number, number][] = [];
    for (;;) {
      const [attribute, form] = [cursor.unsigned(), cursor.unsigned()];
      if (attribute === 0) break;
      fields.push([attribute, form, form === Form.implicitConstant ? cursor.signed() : 0]);
    }
    table.set(code, { tag, hasChildren, fields });
  }
  return table;
}

/** The linker moves the code that it dropped to 0, or to the top of the address space. */
export function isLive(address: number): boolean {
  return address > 0 && address < 0xfffffffe;
}

const SKELETON = 4;
const ListEntry = {
  end: 0,
  baseIndex: 1,
  indices: 2,
  indexLength: 3,
  offsets: 4,
  base: 5,
  ends: 6,
  length: 7,
};

export class Unit implements Encoding {
  readonly version: number;
  readonly addressSize: number;
  readonly root: DebugEntry;
  readonly #abbreviations: Abbreviations;

  /** Leaves `body` at the root's first child. */
  constructor(
    readonly start: number,
    readonly body: Cursor,
    private readonly sections: Sections,
    abbreviationsAt: (offset: number) => Abbreviations,
  ) {
    this.version = body.fixed(2);
    if (this.version < 2 || this.version > 5) throw new Damaged("its version is unknown");
    const [type, size] = this.version === 5 ? [body.byte(), body.byte()] : [];
    this.#abbreviations = abbreviationsAt(body.fixed(4));
    this.addressSize = size ?? body.byte();
    if (this.addressSize !== 4 && this.addressSize !== 8) throw new Damaged("its addresses are of no size");
    if (type === SKELETON) body.skip(8);
    const root = this.readEntry(body);
    if (!root) throw new Damaged("a unit is empty");
    this.root = root;
  }

  /** Gives nothing at the end of a list of children. */
  readEntry(cursor: Cursor): DebugEntry | undefined {
    const code = cursor.unsigned();
    if (code === 0) return undefined;
    const abbreviation = this.#abbreviations.get(code);
    if (!abbreviation) throw new Damaged("an abbreviation is missing");
    const values = new Map<number, Value>();
    for (const [attribute, form, implicit] of abbreviation.fields)
      values.set(attribute, readValue(cursor, form, this, implicit));
    return { tag: abbreviation.tag, hasChildren: abbreviation.hasChildren, values };
  }

  #base(attribute: number): number {
    const base = this.root.values.get(attribute);
    if (!base) throw new Damaged("an index has no table");
    return base.number;
  }

  #indexedAddress(index: number): number {
    const position = this.#base(Attribute.addressBase) + index * this.addressSize;
    return this.sections("addr", position).fixed(this.addressSize);
  }

  #address({ form, number }: Value): number {
    return ADDRESS_INDICES.includes(form) ? this.#indexedAddress(number) : number;
  }

  text({ values }: DebugEntry, attribute: number): string | undefined {
    const value = values.get(attribute);
    if (!value || !STRING_INDICES.includes(value.form))
      return value && textOf(value, this.body, this.sections);
    const offset = this.sections("str_offsets", this.#base(Attribute.stringsBase) + value.number * 4).fixed(
      4,
    );
    return this.sections("str", offset).text();
  }

  *#oldList(offset: number, unitBase: number): Generator<Range> {
    const cursor = this.sections("ranges", offset);
    for (let base = unitBase; ; ) {
      const [start, end] = [cursor.fixed(this.addressSize), cursor.fixed(this.addressSize)];
      if (start === 0 && end === 0) return;
      if (start >= 0xffffffff) base = end;
      else yield [base + start, base + end];
    }
  }

  *#list({ form, number }: Value, unitBase: number): Generator<Range> {
    const table = form === Form.rangeListIndex ? this.#base(Attribute.rangesBase) : undefined;
    const offset =
      table === undefined ? number : table + this.sections("rnglists", table + number * 4).fixed(4);
    const cursor = this.sections("rnglists", offset);
    const indexed = (): number => this.#indexedAddress(cursor.unsigned());
    const direct = (): number => cursor.fixed(this.addressSize);
    const withLength = (start: number): Range => [start, start + cursor.unsigned()];
    for (let base = unitBase, kind = cursor.byte(); kind !== ListEntry.end; kind = cursor.byte()) {
      if (kind === ListEntry.baseIndex) base = indexed();
      else if (kind === ListEntry.base) base = direct();
      else if (kind === ListEntry.indices) yield [indexed(), indexed()];
      else if (kind === ListEntry.indexLength) yield withLength(indexed());
      else if (kind === ListEntry.offsets) yield [base + cursor.unsigned(), base + cursor.unsigned()];
      else if (kind === ListEntry.ends) yield [direct(), direct()];
      else if (kind === ListEntry.length) yield withLength(direct());
      else throw new Damaged("a range is of an unknown kind");
    }
  }

  #allRanges({ values }: DebugEntry): Iterable<Range> {
    const [low, high, list] = [Attribute.low, Attribute.high, Attribute.ranges].map((key) => values.get(key));
    if (list) {
      const unitLow = this.root.values.get(Attribute.low);
      const base = unitLow ? this.#address(unitLow) : 0;
      return this.version === 5 ? this.#list(list, base) : this.#oldList(list.number, base);
    }
    if (!low || !high) return [];
    const start = this.#address(low);
    const isAddress = high.form === Form.address || ADDRESS_INDICES.includes(high.form);
    return [[start, isAddress ? this.#address(high) : start + high.number]];
  }

  /** The code that an entry covers. */
  ranges(entry: DebugEntry): Range[] {
    return [...this.#allRanges(entry)].filter(([start]) => isLive(start));
  }
}
