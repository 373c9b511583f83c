// The tests are inlined; all that follows a failed one is out of line and never returns.
import { Operation } from "./operation";
import * as host from "./snan";

const INCREMENTAL_RUNTIME = 2;

/** Asking the host is slow, so this many bytes may pile up first. */
const SLACK: usize = 1024;

/**
 * A throw skips the epilogues that pop the garbage collector's shadow stack, so a few thousand would
 * overflow it. Where no call outlives this throw, all of it is free.
 */
function reclaimShadowStack(): void {
  if (ASC_RUNTIME !== INCREMENTAL_RUNTIME) return;
  if (__heap_base - __stack_pointer > SLACK && host.outermost()) __stack_pointer = __heap_base;
}

function raiseInHost<T>(operation: Operation, a: T, b: T, result: T): void {
  reclaimShadowStack();
  const operand = a !== a ? a : b;
  if (operand === operand) host.fail(operation, a, b, result);
  else if (sizeof<T>() === 4) host.raise32(operation, reinterpret<u32>(operand));
  else host.raise(operation, reinterpret<u64>(operand));
}

// biome-ignore lint/complexity/noStaticOnlyClass: TypeScript tools accept `@inline` on methods alone
export class Guard {
  @inline static fail<T>(operation: Operation, a: T, b: T, result: T): void {
    if (!isFloat<T>()) ERROR("snan: checked helpers take f64 or f32; write 2.0 for 2, or cast with f64(x)");
    raiseInHost<T>(operation, a, b, result);
    unreachable();
  }

  /** For an operation that would swallow a NaN. */
  @inline static operands<T>(operation: Operation, a: T, b: T): void {
    if (a !== a || b !== b) Guard.fail<T>(operation, a, b, a);
  }

  @inline static operandsAndResult<T>(operation: Operation, a: T, b: T, result: T): T {
    Guard.operands<T>(operation, a, b);
    return Guard.result<T>(operation, a, b, result);
  }

  /** An infinity is a failure only where the operands are finite. */
  @inline static result<T>(operation: Operation, a: T, b: T, result: T): T {
    // Nested, because `&&` would compile to a flag that the common case must set and test.
    if (!(abs<T>(result) < Infinity)) {
      if (result !== result || a - a + (b - b) === 0) Guard.fail<T>(operation, a, b, result);
    }
    return result;
  }
}
