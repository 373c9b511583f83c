export { attempt, DivisionByZero, InvalidOperation, type OperationDetails, Overflow } from "./built-in.js";
export { type Capabilities, capabilities } from "./capabilities.js";
export { checked } from "./checked.js";
export { clear, configure } from "./configure.js";
export { deferring } from "./deferring.js";
export { type DeferOptions, defineException, type ExceptionKind } from "./define.js";
export { DeferredException, type Resolution, UntaggedNaN } from "./exception.js";
export { inspect, inspectAt, isException, unwrap, unwrapOr } from "./inspect.js";
