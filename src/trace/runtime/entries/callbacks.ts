// Tags the NaNs that a built-in returns when it is passed as a callback, as in `texts.map(Number)`, and
// sees those that it is given, as in `totals.map(String)`.
import type { Location } from "../../../rewrite/locator.js";
import { FUNCTIONS, rowsForArgument } from "../../../uses/lookup.js";
import { kindOfRow } from "../../js/rows.js";
import { isWatching } from "../findings.js";
import { observe } from "../intercept.js";
import { SHALLOW } from "../interceptors/built-ins.js";
import { noteWithin } from "../interceptors/nested-values.js";
import { makers } from "../makers.js";
import type { Files, Handler } from "./handler.js";
import { settleNaN } from "./settle.js";
import { siteOf, tidy } from "./steps.js";
import { spotOf } from "./value-paths.js";

/** `texts.map(Number)`: gives a function that tags what the built-in returns. */
export function callbackHandler(at: Location, text: string, files: Files, listed?: string): Handler {
  const [row] = rowsForArgument(FUNCTIONS.get(listed ?? "") ?? [], 0, 1);
  const event = row && { kind: kindOfRow(row), at: spotOf(at, files) };
  return ([callback]) => {
    if (event && isWatching()) {
      const holder = { callback };
      observe(holder, ["callback"], (_self, [value], boundary) =>
        noteWithin(value, event, SHALLOW, boundary),
      );
      return holder.callback;
    }
    const name = makers.get(callback as object);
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
