// Rewrites the text that is given to `eval`. Replacing `eval` would make every direct call an indirect one.
import type { Location } from "../../../rewrite/locator.js";
import { generated, isWorthTracing, noteUntracedCode, tracedText } from "../generated/texts.js";
import { isNative } from "../intercept.js";
import type { Files, Handler } from "./handler.js";
import { spotOf } from "./value-paths.js";

const NativeFunction = Function;
/** Only the code around a direct `eval` can make these valid. */
const NEEDS_CONTEXT = /\bsuper\b|#/;

function isEval(value: unknown): boolean {
  return isNative(value) && (value as () => unknown).name === "eval";
}

function mayRun(text: string): boolean {
  try {
    return NEEDS_CONTEXT.test(text) || Boolean(NativeFunction(text));
  } catch {
    return false;
  }
}

/** The handler takes the function that is called and its text, or else a function that is handed on. */
export function codeHandler(at: Location, files: Files): Handler {
  const maker = spotOf(at, files);
  return (values) => {
    const value = values.at(-1);
    if (!isEval(values[0])) return value;
    if (values.length === 1) noteUntracedCode(maker, "eval was handed on, and its calls cannot be seen");
    if (typeof value !== "string" || !isWorthTracing(value)) return value;
    // Rewriting puts an expression in a function, which would keep what an inner `eval` declares.
    if (/\beval\b/.test(value)) {
      noteUntracedCode(maker, "its text uses eval in turn");
      return value;
    }
    const code = tracedText(value, maker, () => mayRun(value));
    if (code === value || !mayRun(value)) return value;
    generated.scripts.add(code);
    return code;
  };
}
