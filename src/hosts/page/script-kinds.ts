// How the dev server and the page both tell a page's scripts apart.

/** The `type` of a classic script. */
export const CLASSIC_TYPE = /^$|^(text|application)\/(x-)?(java|ecma)script$/i;

/** Ends a classic script that the plugin has seen, and that owns up to its own gaps. */
export const SEEN_MARK = "\n/* __snan */";

export const IN_ATTRIBUTE = "it is written in an attribute";

const COMPUTES = /[-+*/%<]|\b(Math|Number|NaN|parse(Int|Float))\b/;
const QUOTED = /"[^"]*"|'[^']*'/g;

/** Such a handler cannot be traced. Most only call a function, and leave nothing unseen. */
export function isComputingHandler(attribute: string, code: string): boolean {
  return /^on[a-z]+$/.test(attribute) && COMPUTES.test(code.replace(QUOTED, ""));
}
