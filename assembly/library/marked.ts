// The tests that `snan/asc` puts in under a marker. Each is given an operation's result, and returns it.
import { Deferral, redo } from "./deferral";
import { Guard } from "./guard";
import { Operation } from "./operation";
import * as host from "./snan";

const PAYLOAD_64: u64 = 0x0007ffffffffffff;

function raiseFirstIn<List>(operation: Operation, list: List): void {
  for (let i = 0; i < list.length; i++) {
    const element = list[i];
    if (isFloat(element)) Guard.operands(operation, element, element);
    else if (changetype<usize>(element) !== 0)
      raiseFirstIn(operation, changetype<nonnull<valueof<List>>>(element));
  }
}

// biome-ignore lint/complexity/noStaticOnlyClass: TypeScript tools accept `@inline` on methods alone
export class Marked {
  @inline static result<T>(operation: Operation, result: T, a: T, b: T): T {
    return Guard.result<T>(operation, a, b, result);
  }

  @inline static operandsAndResult<T>(operation: Operation, result: T, a: T, b: T): T {
    return Guard.operandsAndResult<T>(operation, a, b, result);
  }

  @inline static deferResult<T>(operation: Operation, result: T, a: T, b: T): T {
    return Deferral.result<T>(operation, a, b, result);
  }

  @inline static deferOperandsAndResult<T>(operation: Operation, result: T, a: T, b: T): T {
    return Deferral.operandsAndResult<T>(operation, a, b, result);
  }

  @inline static isFinite<T>(_operation: Operation, x: T): bool {
    return x - x >= 0;
  }

  @inline static redo<T>(operation: Operation, a: T, b: T): T {
    return redo<T>(operation, a, b);
  }

  @inline static ordering<T>(operation: Operation, result: bool, a: T, b: T): bool {
    if (a !== a) Guard.fail<T>(operation, a, a, a);
    if (b !== b) Guard.fail<T>(operation, b, b, b);
    return result;
  }

  /** An operand's NaN takes the place of the result. */
  @inline static passOn<T>(_operation: Operation, result: T, a: T, b: T): T {
    if (a !== a) return a;
    return b !== b ? b : result;
  }

  /** The same, where the result is a NaN only if an operand is. */
  @inline static restore<T>(_operation: Operation, result: T, a: T, b: T): T {
    if (result === result) return result;
    return a !== a ? a : b;
  }

  @inline static use<T>(operation: Operation, x: T): T {
    if (x !== x) Guard.fail<T>(operation, x, x, x);
    return x;
  }

  /** A plain NaN is false, as ever, and costs no call of the host. */
  @inline static condition<T>(operation: Operation, x: T): T {
    if (x !== x) {
      const bits = reinterpret<u64>(f64(x));
      if (bits & PAYLOAD_64 && host.isDeferred(bits)) Guard.fail<T>(operation, x, x, x);
    }
    return x;
  }

  @inline static useElements<List>(operation: Operation, list: List): List {
    raiseFirstIn<List>(operation, list);
    return list;
  }
}
