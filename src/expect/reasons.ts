// Makes a runner's own matchers say which exception a NaN carries, when they fail. Neither runner has a hook for it.
import { reasonsIn } from "./carried.js";

type Method = (this: { _obj?: unknown }, ...args: unknown[]) => unknown;

export interface StatefulExpect {
  (value: never): unknown;
  getState(): { assertionCalls?: number };
  setState(state: object): void;
}

const JEST_MATCHERS = Symbol.for("$$jest-matchers-object");
/** Setup files run again for each test file, where the matchers may be the same ones. */
const WRAPPED = Symbol.for("snan.reasons");

const reasonsFor = (received: unknown, expected: unknown): string =>
  reasonsIn(received, "The received value") + reasonsIn(expected, "The expected value");

function wrap(holder: Record<string, Method>, name: string, around: (original: Method) => Method): void {
  const original = holder[name];
  if (!(WRAPPED in original)) holder[name] = Object.assign(around(original), original, { [WRAPPED]: true });
}

function explaining(errorName: string): (original: Method) => Method {
  return (original) =>
    function method(...args) {
      try {
        return original.apply(this, args);
      } catch (error) {
        const failed = error as Error & { expected?: unknown };
        if (failed.name === errorName) failed.message += reasonsFor(this._obj, failed.expected);
        throw error;
      }
    };
}

/** Every matcher of Vitest's ends in Chai's `assert`, but an ordering refuses a box before that. */
function wrapChai(prototype: Record<string, Method>): void {
  wrap(prototype, "assert", explaining("AssertionError"));
  for (const order of ["Greater", "Less"])
    for (const name of [`toBe${order}Than`, `toBe${order}ThanOrEqual`])
      wrap(prototype, name, explaining("TypeError"));
}

function jestMatcher(original: Method): Method {
  return function matcher(...args) {
    const result = original.apply(this, args) as { message?: () => string };
    const { message } = result;
    return message ? { ...result, message: () => message() + reasonsFor(args[0], args[1]) } : result;
  };
}

export function addReasons(expect: StatefulExpect): void {
  const { assertionCalls } = expect.getState();
  const prototype = Object.getPrototypeOf(expect(0 as never));
  expect.setState({ assertionCalls });
  if (typeof prototype.assert === "function") return void wrapChai(prototype);
  const matchers = Reflect.get(globalThis, JEST_MATCHERS)?.matchers ?? {};
  for (const name of Object.keys(matchers)) if (name !== "toCarry") wrap(matchers, name, jestMatcher);
}
