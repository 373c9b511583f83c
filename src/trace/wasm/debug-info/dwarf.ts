// Says which source lines, through which inlined calls, an address stands for. A unit is read when it is first
// asked about, and a damaged part counts as absent.

import { once } from "../../model/keyed.js";
import { Cursor, unlessDamaged } from "./cursor.js";
import { demangle } from "./demangle.js";
import { Form, type Sections, UNIT_REFERENCES } from "./forms.js";
import { type LineTable, readLineTable } from "./lines.js";
import { Attribute, type DebugEntry, type Range, readAbbreviations, Unit } from "./unit.js";

export interface SourceFrame {
  readonly name?: string;
  readonly file?: string;
  readonly line?: number;
  readonly column?: number;
  /** The compiler gave the instruction no line, and this is the nearest before it. */
  readonly isNear?: boolean;
}

/** A function, or a call that was inlined. */
interface Scope {
  readonly position: number;
  readonly ranges: readonly Range[];
  readonly inlined: Scope[];
}

const [INLINED_CALL, FUNCTION] = [0x1d, 0x2e];
const STEPS_PER_BYTE = 16;
const LEAST_STEPS = 2 ** 16;
const MAX_REFERENCES = 8;
const MAX_INLINED = 256;
const MAX_LINE = 2 ** 31;

const holding = (ranges: readonly Range[], address: number): Range | undefined =>
  ranges.find(([start, end]) => start <= address && address < end);
const known = (count = 0): number | undefined => (count > 0 && count < MAX_LINE ? count : undefined);

function readUnits(sections: Sections): Unit[] {
  const abbreviationsAt = once((offset: number) => readAbbreviations(sections("abbrev", offset)));
  const units: Unit[] = [];
  unlessDamaged(() => {
    for (const cursor = sections("info"); !cursor.isDone; ) {
      const [start, body] = [cursor.position, cursor.sized()];
      if (body.isDone) return;
      unlessDamaged(() => units.push(new Unit(start, body, sections, abbreviationsAt)));
    }
  });
  return units;
}

function readFunctions(unit: Unit): Scope[] {
  const functions: Scope[] = [];
  const open: (Scope | undefined)[] = [];
  for (const cursor = unit.body.at(unit.body.position); !cursor.isDone; ) {
    const { position } = cursor;
    const entry = unit.readEntry(cursor);
    if (!entry) {
      open.pop();
      continue;
    }
    let scope = open.at(-1);
    if (entry.tag === FUNCTION || entry.tag === INLINED_CALL) {
      const siblings = entry.tag === FUNCTION ? functions : scope?.inlined;
      scope = { position, ranges: unit.ranges(entry), inlined: [] };
      if (scope.ranges.length > 0) siblings?.push(scope);
    }
    if (entry.hasChildren) open.push(scope);
  }
  return functions;
}

/** From the outermost in. */
function scopesAt(functions: readonly Scope[], address: number): Scope[] {
  const chain: Scope[] = [];
  for (let scopes = functions; chain.length < MAX_INLINED; ) {
    const scope = scopes.find(({ ranges }) => holding(ranges, address));
    if (!scope) break;
    chain.push(scope);
    scopes = scope.inlined;
  }
  return chain;
}

/**
 * `contents` holds each section by its name after `.debug_`. An address counts from the start of the code
 * section's contents, and its frames come innermost first.
 */
export function readDwarf(contents: ReadonlyMap<string, Uint8Array>): (address: number) => SourceFrame[] {
  const size = [...contents.values()].reduce((sum, { length }) => sum + length, 0);
  const budget = { steps: LEAST_STEPS + STEPS_PER_BYTE * size };
  const sections: Sections = (name, position) =>
    new Cursor(contents.get(name) ?? new Uint8Array(), budget, position);
  const units = readUnits(sections);
  const rangesOf = once((unit: Unit) => unlessDamaged(() => unit.ranges(unit.root)) ?? []);
  const functionsOf = once((unit: Unit) => unlessDamaged(() => readFunctions(unit)) ?? []);
  const linesOf = once((unit: Unit): LineTable | undefined => {
    const offset = unit.root.values.get(Attribute.lineProgram)?.number;
    if (offset === undefined) return undefined;
    return unlessDamaged(() => readLineTable(sections, offset, unit.text(unit.root, Attribute.folder) ?? ""));
  });

  const entryAt = once((position: number) => {
    const unit = units.findLast(({ start }) => start <= position);
    const entry: DebugEntry | undefined = unit && unlessDamaged(() => unit.readEntry(unit.body.at(position)));
    if (!unit || !entry) return undefined;
    const { values } = entry;
    const [linkageName, name] = [Attribute.linkageName, Attribute.name].map((attribute) =>
      unlessDamaged(() => unit.text(entry, attribute)),
    );
    const link = values.get(Attribute.origin) ?? values.get(Attribute.specification);
    const isLocal = link && UNIT_REFERENCES.includes(link.form);
    const next = isLocal ? unit.start + link.number : link?.form === Form.sectionReference ? link.number : -1;
    const full = linkageName && demangle(linkageName);
    return { values, next, name: full === linkageName ? (name ?? full) : full };
  });

  function nameOf({ position }: Scope): string | undefined {
    let entry = entryAt(position);
    for (let i = 0; entry && !entry.name && i < MAX_REFERENCES; i++) entry = entryAt(entry.next);
    return entry?.name;
  }

  return (address) => {
    const unit = units.find((candidate) => holding(rangesOf(candidate), address));
    if (!unit) return [];
    const lines = linesOf(unit);
    const scopes = scopesAt(functionsOf(unit), address).reverse();
    const frame = (scope: Scope | undefined, file = -1, line = 0, column = 0): SourceFrame => {
      const [name, path] = [scope && nameOf(scope), lines?.pathOf(file)];
      return path ? { name, file: path, line: known(line), column: known(column) } : { name };
    };
    const { row, isNear } =
      lines?.rowAt(address, holding(scopes[0]?.ranges ?? [], address)?.[0] ?? address) ?? {};
    const callers = scopes.slice(1).map((caller, i) => {
      const values = entryAt(scopes[i].position)?.values;
      const call = [Attribute.callFile, Attribute.callLine, Attribute.callColumn];
      return frame(caller, ...call.map((attribute) => values?.get(attribute)?.number));
    });
    return [{ ...frame(scopes[0], row?.file, row?.line, row?.column), isNear }, ...callers];
  };
}
