import { Guard } from "./guard";
import { Operation } from "./operation";
import * as host from "./snan";

/** A signalling NaN for the exception that the host linked to `code`, with `a` and `b` as its details. */
export function defer(code: i32, a: f64 = 0, b: f64 = 0): f64 {
  return reinterpret<f64>(host.defer(code, a, b));
}

export function defer32(code: i32, a: f64 = 0, b: f64 = 0): f32 {
  return reinterpret<f32>(host.defer32(code, a, b));
}

/** Whether consuming the value would raise: any NaN. */
export function isException<T>(x: T): bool {
  return x !== x;
}

/** Returns the value, or raises its exception in the host. */
export function unwrap<T>(x: T): T {
  Guard.operands<T>(Operation.Unwrap, x, x);
  return x;
}
