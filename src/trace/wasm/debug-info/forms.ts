// The value of an attribute, in each of the forms of DWARF 2 to 5.
import { type Cursor, Damaged } from "./cursor.js";

/** A fresh cursor in the section `.debug_<name>`, which is empty if the module lacks it. */
export type Sections = (name: string, position?: number) => Cursor;

export interface Encoding {
  readonly version: number;
  readonly addressSize: number;
}

/** Strings and indices are left as numbers, to be followed only where they are wanted. */
export interface Value {
  readonly form: number;
  readonly number: number;
}

export const Form = {
  address: 0x01,
  string: 0x08,
  stringOffset: 0x0e,
  sectionReference: 0x10,
  indirect: 0x16,
  lineStringOffset: 0x1f,
  implicitConstant: 0x21,
  rangeListIndex: 0x23,
} as const;

export const STRING_INDICES: readonly number[] = [0x1a, 0x25, 0x26, 0x27, 0x28];
export const ADDRESS_INDICES: readonly number[] = [0x1b, 0x29, 0x2a, 0x2b, 0x2c];
export const UNIT_REFERENCES: readonly number[] = [0x11, 0x12, 0x13, 0x14, 0x15];

const FORMS_BY_SIZE: readonly [number, number[]][] = [
  [0, [0x19]],
  [1, [0x0b, 0x0c, 0x11, 0x25, 0x29]],
  [2, [0x05, 0x12, 0x26, 0x2a]],
  [3, [0x27, 0x2b]],
  [4, [0x06, 0x0e, 0x10, 0x13, 0x17, 0x1c, 0x1d, 0x1f, 0x28, 0x2c]],
  [8, [0x07, 0x14, 0x20, 0x24]],
  [16, [0x1e]],
];
const SIZES = new Map(FORMS_BY_SIZE.flatMap(([size, forms]) => forms.map((form) => [form, size] as const)));
const VARIABLE: readonly number[] = [0x0f, 0x15, 0x1a, 0x1b, 0x22, 0x23, 0x1f01, 0x1f02];
const SIGNED = 0x0d;
/** The size of each block's length; 0 for a LEB128. */
const BLOCKS: Readonly<Record<number, number>> = { 3: 2, 4: 4, 9: 0, 10: 1, 24: 0 };

function readNumber(cursor: Cursor, form: number, { addressSize }: Encoding): number {
  const size = form === Form.address ? addressSize : SIZES.get(form);
  if (size !== undefined) return cursor.fixed(size);
  if (VARIABLE.includes(form)) return cursor.unsigned();
  if (form === SIGNED) return cursor.signed();
  if (form === Form.string) return cursor.skipText();
  if (form in BLOCKS) return cursor.skip(BLOCKS[form] ? cursor.fixed(BLOCKS[form]) : cursor.unsigned());
  throw new Damaged("it has an unknown form");
}

export function readValue(cursor: Cursor, given: number, encoding: Encoding, implicit = 0): Value {
  cursor.spend(1);
  const form = given === Form.indirect ? cursor.unsigned() : given;
  return { form, number: form === Form.implicitConstant ? implicit : readNumber(cursor, form, encoding) };
}

/** `home` is a cursor in the section that the value was read from. */
export function textOf({ form, number }: Value, home: Cursor, sections: Sections): string | undefined {
  if (form === Form.string) return home.at(number).text();
  if (form === Form.stringOffset) return sections("str", number).text();
  return form === Form.lineStringOffset ? sections("line_str", number).text() : undefined;
}
