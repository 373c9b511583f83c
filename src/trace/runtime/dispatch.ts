// Where rewritten code arrives: finds the entry in its table, and hands the values to what serves that kind.
import type { Boundary } from "../../core/exceptions/stack.js";
import type { Entry } from "../js/table.js";
import { formulaHandler } from "./check.js";
import { escapeNumber } from "./escape.js";
import { noteUntraced } from "./gaps.js";
import { AS_TEXT } from "./observers.js";

/** The boundary is the function through which the code called. */
export type Handler = (values: unknown[], boundary: Boundary) => unknown;

interface Table {
  readonly lines: string[];
  readonly files: string[];
  readonly handlers: Handler[];
}

const MAY_MAKE_NAN = /[-+*/%]|\b(Math|Number|NaN|Date|parse(Int|Float))\b/;

const tables = new Map<string, Table>();

function handlerFor(entry: Entry, files: readonly string[]): Handler {
  if (entry[0] === "formula") return formulaHandler(entry, files);
  if (entry[0] === "code") {
    const [file, line] = entry[1];
    return ([text]) => {
      if (typeof text === "string" && MAY_MAKE_NAN.test(text))
        noteUntraced(
          `the code made at ${files[file]}:${line}`,
          "text given to eval or Function is not rewritten",
        );
    };
  }
  return ([value]) => escapeNumber(value as number, AS_TEXT);
}

export function run(boundary: Boundary, text: string, index: number, values: unknown[]): unknown {
  let table = tables.get(text);
  if (!table) {
    const lines = text.split("\n");
    table = { lines, files: JSON.parse(lines[lines.length - 1]), handlers: [] };
    tables.set(text, table);
  }
  table.handlers[index] ??= handlerFor(JSON.parse(table.lines[index]), table.files);
  return table.handlers[index](values, boundary);
}
