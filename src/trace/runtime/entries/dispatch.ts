// Receives each call from rewritten code, finds its entry in the file's table, and runs that entry's handler.

import type { Boundary } from "../../../core/exceptions/stack.js";
import type { Names, TableEntry } from "../../js/table.js";
import { tagConverted } from "../conversions.js";
import { findings } from "../findings.js";
import { areListsSound, BROKEN, noteGap } from "../gaps.js";
import { host } from "../host.js";
import { restore } from "../preserve/arrays.js";
import { nanIn } from "../preserve/dates.js";
import { restoreField } from "../preserve/fields.js";
import { isInfinite } from "../sites/infinities.js";
import { assertionHandler } from "./assertions.js";
import { callbackHandler } from "./callbacks.js";
import { textToCompareHandler } from "./compared-text.js";
import { contentsHandler } from "./contents.js";
import { formulaHandler } from "./formulas.js";
import { codeHandler } from "./generated-code.js";
import type { Files, Handler } from "./handler.js";
import { infinityLiteralHandler, infinityUseHandler, loopHandler } from "./infinities.js";
import { literalHandler } from "./literals.js";
import { useHandler } from "./operands.js";
import { slipHandler } from "./slips.js";
import { spotOf } from "./value-paths.js";

interface Table {
  readonly lines: string[];
  readonly names: Names;
  readonly handlers: Handler[];
}

const tables = new Map<string, Table>();
const Faults = { TypeError, ReferenceError };

function handlerFor(entry: TableEntry, index: number, files: Files): Handler {
  switch (entry[0]) {
    case "formula":
      return formulaHandler(entry, files);
    case "literal":
      return literalHandler(entry[1], entry[2], files, entry[3]);
    case "infinity":
      return infinityLiteralHandler(entry[1], entry[2], index, files);
    case "endless":
      return loopHandler(entry[1], files);
    case "callback":
      return callbackHandler(entry[1], entry[2], files, entry[3]);
    case "contents":
      return contentsHandler(entry, files);
    case "floats":
      return ([list, floats], boundary) => tagConverted(floats, list, 0, boundary);
    case "made":
      return ([since, value]) => host.onMade?.(since as number, value, entry[2]);
    case "described": {
      const event = { kind: "text", at: spotOf(entry[1], files) } as const;
      return ([since, element], boundary) =>
        host.onDescribed?.(since as number, element, { event, boundary });
    }
    case "slip":
      return slipHandler(entry, index, files);
    case "code":
      return codeHandler(entry[1], files);
    case "text to compare":
      return textToCompareHandler(entry[1], entry[2] === true, files);
    case "asserted":
      return assertionHandler(entry, files);
    case "refusal": {
      const refusal = { from: spotOf(entry[1], files), to: spotOf(entry[2], files) };
      return () => Object.assign(findings, { refusal });
    }
    case "elements":
      return (values) => entry[1].forEach((position, i) => void restore(values.at(-1), position, values[i]));
    case "fields":
      return (values) => entry[1].forEach((key, i) => void restoreField(values.at(-1), key, values[i]));
    default: {
      const see = useHandler(entry, files);
      const seeInfinity = infinityUseHandler(entry, files);
      if (entry[0] !== "compared" && entry[0] !== "tested as a number")
        return (values, boundary) => {
          const value = values[values.length - 1] as number;
          if (!isInfinite(value)) return see(value, values, boundary);
          seeInfinity?.(value, values, boundary);
          return value;
        };
      return (values, boundary) => {
        for (const value of values) {
          const nan = nanIn(value);
          if (nan !== undefined) see(nan, values, boundary);
        }
      };
    }
  }
}

function handlerAt(text: string, index: number): Handler {
  let table = tables.get(text);
  if (!table) {
    const lines = text.split("\n");
    table = { lines, names: JSON.parse(lines[lines.length - 1]), handlers: [] };
    tables.set(text, table);
  }
  if (!table.handlers[index]) {
    const { files, functions } = table.names;
    const line = table.lines[index];
    const enclosing = functions[Number.parseInt(line, 10)];
    table.handlers[index] = handlerFor(JSON.parse(line.slice(line.indexOf("["))), index, {
      names: files,
      enclosing,
    });
  }
  return table.handlers[index];
}

/** The runtime shares the program's built-ins. Where the program has broken one that it needs, the code runs untraced. */
export function run(boundary: Boundary, text: string, index: number, values: unknown[]): unknown {
  const value = values[values.length - 1];
  try {
    if (areListsSound()) return handlerAt(text, index)(values, boundary);
  } catch (error) {
    if (!(error instanceof Faults.TypeError || error instanceof Faults.ReferenceError)) throw error;
    noteGap(BROKEN);
  }
  return value;
}
