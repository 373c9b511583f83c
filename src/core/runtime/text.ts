// Checks a value that becomes text, and where that is a list, the values within it.
import type { Boundary } from "../exceptions/stack.js";
import { isBuiltIn, isList } from "./built-ins.js";
import { type Element, raise, siteOf } from "./raise.js";

function checkWithin(site: string, boundary: Boundary, outermost: ArrayLike<unknown>): void {
  const lists = new Set([outermost]);
  for (const list of lists) {
    for (let i = 0; i < list.length; i++) {
      const item = list[i];
      if (item !== item) raise(site, boundary, item, list, i);
      else if (isList(item)) lists.add(item);
    }
  }
}

/** Gives what is to become text. A list is searched only if its text shows a NaN, so that no getter runs twice. */
export function $text(site: string, value: unknown, array?: unknown, index?: unknown): unknown {
  if (value !== value) raise(site, $text, value, array, index);
  if (typeof value !== "object" || !isList(value)) return value;
  // biome-ignore lint/style/useTemplate: `+` and a template ask an object for different conversions
  const text = siteOf(site).operation === "add" ? "" + value : `${value}`;
  if (text.includes("NaN")) checkWithin(site, $text, value);
  return text;
}

/** Reading a sum makes the engine copy it, which at each step of a long text would take quadratic time. */
const LONGEST_READ = 1024;

function checkSummand(site: string, sum: string, value: unknown, array: unknown, index: unknown): void {
  if (value !== value) raise(site, $sum, value, array, index);
  else if (isList(value) && (sum.length > LONGEST_READ || sum.includes("NaN")))
    checkWithin(site, $sum, value);
}

/** Takes the text that `+` gave, its operands, and then the element that each was read from. */
export function $sum(
  site: string,
  sum: string,
  a: unknown,
  b: unknown,
  ...elements: [...Element, ...Element]
): void {
  checkSummand(site, sum, a, elements[0], elements[1]);
  checkSummand(site, sum, b, elements[2], elements[3]);
}

/** Takes and returns the result of `join` or its kin. Other languages have their own words for a NaN. */
export function $joined(site: string, text: unknown, holder: unknown): unknown {
  if (typeof text !== "string" || !isList(holder)) return text;
  const name = siteOf(site).operation;
  if ((name === "toLocaleString" || text.includes("NaN")) && isBuiltIn(holder, name))
    checkWithin(site, $joined, holder);
  return text;
}
