// Finds the object or function that a table entry names, such as `a.b`, without running the program's code.
// It also turns an entry's location into a file, line and column.
import type { Location } from "../../../rewrite/locator.js";
import type { Path } from "../../js/table.js";
import type { Spot } from "../../model/records.js";
import { quietGet } from "../quiet-get.js";
import type { Files } from "./handler.js";

/** Stops short by `drop` keys: 1 gives the object of a method. */
export function follow(path: Path, values: readonly unknown[], drop = 0): unknown {
  let value = path.length > drop ? values[path[0]] : undefined;
  for (let i = 1; i < path.length - drop; i++) {
    const key = path[i];
    value = quietGet(value, typeof key === "number" ? values[key] : key);
  }
  return value;
}

export function spotOf([file, line, column]: Location, files: Files): Spot {
  return file === 0
    ? { file: files.names[0], line, column }
    : { file: files.names[file], line, column, generatedFile: files.names[0] };
}
