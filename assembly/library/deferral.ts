// The tests of `deferring` are inlined. What follows a failed one is out of line.
import { Operation } from "./operation";
import * as host from "./snan";

/** The first operand that is an exception, or else a new one. An infinity stands unless the operands are finite. */
export function settle<T>(operation: Operation, a: T, b: T, result: T): T {
  if (a !== a) return a;
  if (b !== b) return b;
  if (result - result === 0 || (result === result && a - a + (b - b) !== 0)) return result;
  if (sizeof<T>() === 4) return <T>reinterpret<f32>(host.deferFailure32(operation, a, b, result));
  return <T>reinterpret<f64>(host.deferFailure(operation, a, b, result));
}

/** One step of a formula that has failed somewhere, and is taken again. */
export function redo<T>(operation: Operation, a: T, b: T): T {
  if (operation === Operation.Add) return settle<T>(operation, a, b, a + b);
  if (operation === Operation.Sub) return settle<T>(operation, a, b, a - b);
  return settle<T>(operation, a, b, operation === Operation.Mul ? a * b : a / b);
}

// biome-ignore lint/complexity/noStaticOnlyClass: TypeScript tools accept `@inline` on methods alone
export class Deferral {
  @inline static result<T>(operation: Operation, a: T, b: T, result: T): T {
    if (!isFloat<T>()) ERROR("snan: deferring helpers take f64 or f32; write 2.0 for 2, or cast with f64(x)");
    return result - result >= 0 ? result : settle<T>(operation, a, b, result);
  }

  /** For an operation that would swallow a NaN. */
  @inline static operandsAndResult<T>(operation: Operation, a: T, b: T, result: T): T {
    if (a !== a) return a;
    return b !== b ? b : Deferral.result<T>(operation, a, b, result);
  }
}
