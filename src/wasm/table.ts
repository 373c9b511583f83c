// Describes and checks the table given to `link`, which maps a module's error codes to kinds.

import { describe, isA } from "../core/engine/describe.js";
import { kindOfClass } from "../core/exceptions/define.js";
import type { ExceptionClass } from "../core/exceptions/exception.js";
import type { Kind } from "../core/registry/occurrence.js";

export interface LinkedException {
  /** A class from `defineException`. */
  readonly kind: ExceptionClass;
  /** The names under which the two values given to `defer` appear in the details. */
  readonly fields?: readonly string[];
}

type KeysOf<Details> = Details extends object ? `${keyof Details & (string | number)}` : never;

/** The names in a kind's details, or any name where their type lists none. */
type FieldOf<Class> =
  Class extends ExceptionClass<infer Details>
    ? [KeysOf<Details>] extends [never]
      ? string
      : KeysOf<Details>
    : string;

/**
 * A table in which each entry's `fields` are names in the details of its own kind. Its codes are optional,
 * and it may have others, so that a choice between two tables fits.
 */
export type TypedTable<Classes> = {
  readonly [Code in keyof Classes]?: {
    /** A class from `defineException`. */
    readonly kind: Classes[Code] & ExceptionClass;
    /** The names under which the two values given to `defer` appear in the details. */
    readonly fields?: readonly FieldOf<Classes[Code]>[];
  };
} & Readonly<Record<number, LinkedException>>;

/** Matches a table whose `fields` are known only as strings, as in a variable, and so cannot be checked. */
export type UntypedTable<Field extends string> = Readonly<
  Record<number, { readonly kind: ExceptionClass; readonly fields?: readonly Field[] }>
> &
  (string extends Field ? unknown : never);

export interface TableEntry {
  readonly kind: Kind;
  readonly fields: readonly string[];
}

/** Checks what was given to `link`, and copies it so that later changes have no effect. */
export function readTable(exceptions: Readonly<Record<number, LinkedException>>): Map<number, TableEntry> {
  if (typeof exceptions !== "object" || exceptions === null || isA(exceptions, Map)) {
    throw new TypeError("link needs a plain object such as { 1: { kind, fields } }");
  }
  const table = new Map<number, TableEntry>();
  for (const [key, entry] of Object.entries(exceptions)) {
    const code = Number(key) | 0;
    if (String(code) !== key) throw new RangeError(`link: the code ${describe(key)} is not a 32-bit integer`);
    const kind = kindOfClass(entry?.kind);
    if (!kind) throw new TypeError(`link: code ${code} needs { kind }, with a class from defineException`);
    const { fields = [] } = entry;
    if (!Array.isArray(fields) || fields.length > 2 || fields.some((field) => typeof field !== "string")) {
      throw new TypeError(`link: the fields of code ${code} must be an array of at most two names`);
    }
    if (new Set(fields).size < fields.length) throw new TypeError(`link: code ${code} names one field twice`);
    table.set(code, { kind, fields: [...fields] });
  }
  return table;
}
