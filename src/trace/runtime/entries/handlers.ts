// The entries of a table that are neither a formula nor a sighting.
import { registry } from "../../../core/registry/registry.js";
import type { Location } from "../../../rewrite/locator.js";
import { FAILED_ASSERTION } from "../../records.js";
import { noteUntraced } from "../gaps.js";
import { noteWithin, type Reach } from "../interceptors/nested-values.js";
import { nanOfDate } from "../keeping/dates.js";
import { countBirths, recordBirth } from "../sites/births.js";
import { type Event, escalateUses, muteNextEvent, noteNumber } from "../sites/fates.js";
import { state } from "../state.js";
import { settleNaN } from "./formulas.js";
import type { Handler } from "./operands.js";
import { siteOf, tidy } from "./steps.js";
import { quietGet, spotOf } from "./value-paths.js";

type Files = readonly string[];

const MAY_MAKE_NAN = /[-+*/%]|\b(Math|Number|NaN|Date|parse(Int|Float))\b/;
const ASSERTED: Reach = { depth: 6, items: 10_000 };

/** A literal gives the same NaN each time, so a hot loop stays cheap and pushes nothing out of the registry. */
export function literalHandler(at: Location, text: string, files: Files): Handler {
  const site = siteOf(text, at, files, { source: text, isConstant: true });
  const cell = new Float64Array(1);
  return ([value], boundary) => {
    if (value === value || state.throwsAtBirth) return value;
    if (cell[0] === 0) {
      recordBirth(site, [], boundary);
      cell.set(registry().core.float);
    } else {
      countBirths(site, 1);
    }
    return cell[0];
  };
}

/** `texts.map(Number)`: gives a function that tags what the built-in returns. */
export function callbackHandler(at: Location, text: string, files: Files): Handler {
  return ([callback]) => {
    const name = state.builtIns.get(callback as object);
    if (name === undefined) return callback;
    const { length } = callback as () => number;
    return new Proxy(callback as () => number, {
      apply: function called(builtIn, self, args): number {
        const result = Reflect.apply(builtIn, self, args);
        if (result === result) return result;
        const site = siteOf(name, at, files, { source: tidy(text) });
        return settleNaN(
          site,
          args.slice(0, /max|min|hypot/.test(name) ? undefined : length),
          result,
          called,
        );
      },
    });
  };
}

export function codeHandler([file, line]: Location, files: Files): Handler {
  return ([text]) => {
    if (typeof text === "string" && MAY_MAKE_NAN.test(text))
      noteUntraced(
        `the code made at ${files[file]}:${line}`,
        "text given to eval or Function is not rewritten",
      );
    return text;
  };
}

export function textToCompareHandler(at: Location, callsToString: boolean, files: Files): Handler {
  const event: Event = { fate: "tested", how: "tested for", at: spotOf(at, files) };
  return ([value], boundary) => {
    const nan = value === value ? nanOfDate(value) : (value as number);
    if (nan === undefined) return value;
    noteNumber(nan, event, boundary);
    // The conversion that follows goes through a method that is observed.
    if (callsToString || value === value) muteNextEvent();
    return value;
  };
}

function isAssertionError(error: unknown): boolean {
  const names = [quietGet(error, "name"), quietGet(quietGet(error, "constructor"), "name")];
  return names.some((name) => typeof name === "string" && name.includes("Assert"));
}

export function assertionHandler(location: Location, lastLine: number, files: Files): Handler {
  const event = {
    fate: "escaped",
    how: FAILED_ASSERTION,
    at: spotOf(location, files),
    isFatal: true,
  } as const;
  return (values, boundary) => {
    const error = values.pop();
    if (!isAssertionError(error)) return;
    // What a promise gave is known only to the error.
    values.push(quietGet(error, "actual"), quietGet(quietGet(error, "matcherResult"), "actual"));
    for (const value of values) noteWithin(value, event, ASSERTED, boundary);
    escalateUses(event, lastLine);
  };
}
