// Follows a path from the table, without running any of the program's code.
import { isObject } from "../../../engine/values.js";
import type { Location } from "../../../rewrite/locator.js";
import type { Path } from "../../js/table.js";
import type { Spot } from "../../records.js";
import { state } from "../state.js";

/** `undefined` behind a getter or a proxy. */
export function quietGet(holder: unknown, key: unknown): unknown {
  if (holder === undefined || holder === null || isObject(key)) return undefined;
  for (
    let object = Object(holder);
    object && !state.isProxy(object);
    object = Object.getPrototypeOf(object)
  ) {
    const descriptor = Object.getOwnPropertyDescriptor(object, key as PropertyKey);
    if (descriptor) return descriptor.value;
  }
  return undefined;
}

/** Stops short by `drop` keys: 1 gives the object of a method. */
export function follow(path: Path, values: readonly unknown[], drop = 0): unknown {
  let value = path.length > drop ? values[path[0]] : undefined;
  for (let i = 1; i < path.length - drop; i++) {
    const key = path[i];
    value = quietGet(value, typeof key === "number" ? values[key] : key);
  }
  return value;
}

export function spotOf([file, line, column]: Location, files: readonly string[]): Spot {
  return file === 0
    ? { file: files[0], line, column }
    : { file: files[file], line, column, generatedFile: files[0] };
}
