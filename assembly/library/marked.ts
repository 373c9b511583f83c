// The tests that `snan/asc` puts in under a marker. Each is given an operation's result, and returns it.
import { Guard } from "./guard";
import { Operation } from "./operation";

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
    Guard.operands<T>(operation, a, b);
    return Guard.result<T>(operation, a, b, result);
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

  @inline static useElements<List>(operation: Operation, list: List): List {
    raiseFirstIn<List>(operation, list);
    return list;
  }
}
