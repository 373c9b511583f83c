// This is the main entry point, `snan`.

export { type Capabilities, capabilities } from "./carriers/capabilities.js";
export {
  attempt,
  DivisionByZero,
  InvalidOperation,
  type OperationDetails,
  Overflow,
} from "./exceptions/built-in.js";
export { type DeferOptions, defineException, type ExceptionKind } from "./exceptions/define.js";
export { DeferredException, type Resolution, UntaggedNaN } from "./exceptions/exception.js";
export { inspect, inspectAt, isException, unwrap, unwrapOr } from "./exceptions/inspect.js";
export { type ExceptionAtPath, inspectAll, unwrapAll } from "./exceptions/inspect-all.js";
export { checked } from "./helpers/checked.js";
export { collecting } from "./helpers/collecting.js";
export { deferring } from "./helpers/deferring.js";
export { unchecked } from "./helpers/unchecked.js";
export { clear, configure } from "./registry/configure.js";
/** @internal */
export * from "./runtime/index.js";
