import { describe, isA } from "../engine/describe.js";
import { assertThat } from "../engine/values.js";
import type { Kind } from "../registry/occurrence.js";
import { registerBuiltIn } from "../registry/registry.js";
import { threadWide } from "../thread-wide.js";
import { contextFor, createKind, type ExceptionKind, recordAsNumber } from "./define.js";
import type { DeferredException } from "./exception.js";

export interface OperationDetails {
  readonly operation: string;
  readonly operands: readonly number[];
}

export function builtInKind(name: string, message: Kind["message"]): Kind {
  return threadWide(name, () => {
    const kind = createKind(name, message, true);
    registerBuiltIn(kind);
    return kind;
  });
}

function arithmeticKind(name: string, verdict: string): Kind {
  return builtInKind(name, ({ operation, operands }: OperationDetails) => {
    const shown = operands.slice(0, 8).map(describe).join(", ");
    return `${operation}(${shown}${operands.length > 8 ? ", …" : ""}) ${verdict}`;
  });
}

export const invalidOperation: Kind = arithmeticKind("InvalidOperation", "has no numeric result");
export const divisionByZero: Kind = arithmeticKind("DivisionByZero", "is exactly infinite");
export const overflow: Kind = arithmeticKind("Overflow", "is too large to represent");

/** An operation made a new NaN. */
export const InvalidOperation = invalidOperation.exceptionClass as ExceptionKind<OperationDetails>;
export type InvalidOperation = DeferredException<OperationDetails>;

/** Finite operands gave an exact infinity: a division by zero, or a pole such as `log(0)`. */
export const DivisionByZero = divisionByZero.exceptionClass as ExceptionKind<OperationDetails>;
export type DivisionByZero = DeferredException<OperationDetails>;

/** Finite operands gave a result too large for the format. */
export const Overflow = overflow.exceptionClass as ExceptionKind<OperationDetails>;
export type Overflow = DeferredException<OperationDetails>;

const attemptFailed = builtInKind("AttemptFailed", ({ thrown }: { thrown: unknown }) =>
  isA(thrown, Error) ? `${thrown.name}: ${thrown.message}` : `the function threw ${describe(thrown)}`,
);

/** Runs `fn`. If it throws, returns a deferred number whose exception has the thrown value as `cause`. */
export function attempt<T>(fn: () => T): T | number {
  assertThat(typeof fn === "function", "attempt: fn", "a function", fn);
  try {
    return fn();
  } catch (thrown) {
    // Newer V8 drops a NaN's payload in a field that has held only numbers.
    const [details, options] = [{ thrown: null as unknown }, { cause: null as unknown }];
    details.thrown = options.cause = thrown;
    return recordAsNumber(attemptFailed, details, contextFor(attemptFailed, attempt, options));
  }
}
