// How compiled code shows the tracer which parts of it are the compiler's.

/** Follows the operator of a test or a formula that the user did not write, or the name of such a function. */
export const OWN_MARK = "/**/";

export function isNaNTest(value: string, operator: "!==" | "===" = "!=="): string {
  return `${value}${operator}${OWN_MARK}${value}`;
}
