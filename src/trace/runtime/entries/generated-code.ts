// Text that is given to `eval` or `Function`.
import type { Location } from "../../../rewrite/locator.js";
import { noteUntraced } from "../gaps.js";
import type { Files, Handler } from "./handler.js";

const MAY_MAKE_NAN = /[-+*/%]|\b(Math|Number|NaN|Date|parse(Int|Float))\b/;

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
