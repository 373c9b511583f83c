// How compiled code shows the tracer which parts of it are the compiler's.

/** Stands between the operands of a test that the user did not write. */
export const OWN_TEST = "/**/";

export function isNaNTest(value: string, operator: "!==" | "===" = "!=="): string {
  return `${value}${operator}${OWN_TEST}${value}`;
}
