import { checked, DeferredException, deferring, inspect } from "snan";
import { bitsOf } from "../support/values.js";

export function raisedName(run) {
  try {
    return run();
  } catch (error) {
    if (error instanceof DeferredException) return error.name;
    throw error;
  }
}

function call(namespace, op, operands) {
  const helper = namespace[op === "copysign" ? "copySign" : op];
  if (!helper) return undefined;
  const result = operands.length === 1 ? helper(operands[0]) : helper(operands[0], operands[1]);
  return typeof result === "boolean" ? String(result) : result;
}

export const asHex = (result) => (typeof result === "number" ? bitsOf(result).toString(16) : result);

/** Each gives a row's outcome, or `undefined` where it has no helper for the row. */
export const scalarSubjects = {
  checked: ({ op, operands }) => raisedName(() => asHex(call(checked, op, operands))),
  deferring({ op, operands }) {
    const result = call(deferring, op, operands);
    return inspect(result)?.name ?? asHex(result);
  },
};
