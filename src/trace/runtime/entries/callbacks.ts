// Tags the NaNs that a built-in returns when it is passed as a callback, as in `texts.map(Number)`.
import type { Location } from "../../../rewrite/locator.js";
import { makers } from "../makers.js";
import { settleNaN } from "./formulas.js";
import type { Files, Handler } from "./handler.js";
import { siteOf, tidy } from "./steps.js";

/** `texts.map(Number)`: gives a function that tags what the built-in returns. */
export function callbackHandler(at: Location, text: string, files: Files): Handler {
  return ([callback]) => {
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
