// The numbers by which a module names an operation. The table is `scripts/operations.js`.
import { ARITIES, OPERATIONS } from "../generated/operations.js";

export { OPERATIONS };

/** A use that is no helper, and so has no row. */
export const CONDITION = -1;

export function operationName(code: number): string {
  return code === CONDITION ? "condition" : (OPERATIONS[code] ?? `operation ${code}`);
}

export function isBinary(code: number): boolean {
  return ARITIES[code] > 1;
}
