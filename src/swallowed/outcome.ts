// What a call left behind, in a form that can be compared with another call's and searched for exceptions.
import { DeferredException } from "../core/exceptions/exception.js";
import { isException } from "../core/exceptions/inspect.js";
import { type Contents, inventoryOf, isA, isContainer, nameAt } from "./contents.js";

/** Each container's contents, by path. An exception in any carrier is a NaN here. */
export type Picture = Map<string, Contents>;

/** Objects and functions are new in each call, so text stands for them. */
function comparable(value: unknown): unknown {
  if (isException(value) || value instanceof DeferredException) return NaN;
  if (isA("Date", value)) return `Date ${(value as Date).getTime()}`;
  if (isA("Error", value)) return `Error ${(value as Error).message}`;
  return isContainer(value) || ["function", "symbol"].includes(typeof value) ? typeof value : value;
}

export function pictureOf(root: unknown[]): Picture {
  const picture: Picture = new Map();
  for (const { path, keys, values } of inventoryOf(root).values()) {
    // A key with a dot in it can spell another's path.
    picture.set(picture.has(path) ? `${path} ${picture.size}` : path, {
      keys: keys?.map(comparable),
      values: Array.isArray(values)
        ? values.map((value) => (typeof value === "number" ? value : comparable(value)))
        : values,
    });
  }
  return picture;
}

/** The sign of a zero is no difference: `0 * x` does not make `x` matter. */
function sameValues(a: Contents["values"] = [], b: Contents["values"] = []): boolean {
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i] && !Object.is(a[i], b[i])) return false;
  return true;
}

export function samePicture(a: Picture, b: Picture): boolean {
  if (a.size !== b.size) return false;
  return [...a].every(([path, { keys, values }]) => {
    const other = b.get(path);
    return other !== undefined && sameValues(keys, other.keys) && sameValues(values, other.values);
  });
}

/** Whether there is an exception where `usual` has none. Payloads are not read: some engines drop them. */
export function hasNewException(picture: Picture, usual: Picture): boolean {
  for (const [path, contents] of picture) {
    const other = usual.get(path);
    for (let i = 0; i < contents.values.length; i++) {
      if (!Number.isNaN(contents.values[i])) continue;
      if (!other || !Number.isNaN(other.values[i]) || nameAt(other, i) !== nameAt(contents, i)) return true;
    }
  }
  return false;
}
