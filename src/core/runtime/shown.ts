// Checks a value that a page is about to show.
import { isException } from "../exceptions/inspect.js";
import type { Boundary } from "../exceptions/stack.js";
import { ownValue, typeOf } from "./built-ins.js";
import { raise } from "./raise.js";

/** Lists of children may nest, and may be circular by mistake. */
const MAX_DEPTH = 8;

function search(site: string, boundary: Boundary, holder: object, depth: number, skipped?: string): void {
  for (const key of Object.keys(holder)) {
    const value = key === skipped ? undefined : ownValue(holder, key);
    if (isException(value)) raise(site, boundary, value);
    else if (Array.isArray(value) && depth < MAX_DEPTH) search(site, boundary, value, depth + 1);
  }
}

/** Takes and returns a child or an attribute, which may be a list of them. */
export function $shown(site: string, value: unknown, array?: unknown, index?: unknown): unknown {
  if (isException(value)) raise(site, $shown, value, array, index);
  else if (Array.isArray(value)) search(site, $shown, value, 0);
  return value;
}

/** The same for a record of attributes or styles. It runs no getter. */
export function $record(site: string, value: unknown): unknown {
  if (isException(value)) raise(site, $record, value);
  else if (typeof value === "object" && value !== null) search(site, $record, value, 0, "key");
  return value;
}

const IN_PAGE =
  /^((HTML|SVG|MathML)\w*Element|Text|ShadowRoot|DocumentFragment|CSS\w*(Declaration|Properties))$/;

/** Takes a NaN that is about to be assigned to a property such as `textContent`, of what may be a node or a style. */
export function $assigned(site: string, value: unknown, holder: unknown): void {
  if (IN_PAGE.test(typeOf(holder))) raise(site, $assigned, value);
}
