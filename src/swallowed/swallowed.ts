// Finds the inputs whose exception a function loses: it gives an answer with no sign of the exception,
// although the answer depends on that input.

import { describe, reasonOf } from "../core/engine/describe.js";
import { inspect, isException } from "../core/exceptions/inspect.js";
import { type Change, call, type Outcome, type Returned, type Subject } from "./call.js";
import { inventoryOf, isA } from "./contents.js";
import { loansOf, resourcesOf } from "./copies.js";
import { type Input, inputsOf, otherValues } from "./inputs.js";
import { hasNewException, samePicture } from "./outcome.js";

export interface SwallowedInput<Result = unknown> {
  /** The argument's position, and then the keys that lead to the number, as in `"0.limit"`. */
  readonly path: string;
  /** What the function gave with an exception there. */
  readonly result: Result;
}

/** How often a difference must show again before it is put down to the input. */
const REPEATS = 3;

function sameOutcome(a: Outcome, b: Outcome): boolean {
  if ("thrown" in a || "thrown" in b) return "thrown" in a && "thrown" in b;
  return samePicture(a.ofResult, b.ofResult) && samePicture(a.ofArguments, b.ofArguments);
}

function carriesException(probed: Returned, finite: Outcome): boolean {
  if ("thrown" in finite) return false;
  return (
    hasNewException(probed.ofResult, finite.ofResult) ||
    hasNewException(probed.ofArguments, finite.ofArguments)
  );
}

/** Refuses a call against which every input would seem to pass. */
async function usualOutcome(subject: Subject): Promise<Returned> {
  const usual = await call(subject);
  if ("thrown" in usual || isException(usual.result)) {
    const cause = "thrown" in usual ? (inspect(usual.thrown) ?? usual.thrown) : inspect(usual.result);
    throw new Error(`swallowed: the function fails with the arguments as given: ${reasonOf(cause)}`, {
      cause,
    });
  }
  const { result } = usual;
  if (typeof result === "function" || isA("Generator", result) || isA("AsyncGenerator", result)) {
    throw new TypeError("swallowed cannot see into a function or a generator; return what it gives instead");
  }
  return usual;
}

async function assertRepeatable(
  subject: Subject,
  usual: Outcome,
  change: Change,
  changed: Outcome,
): Promise<void> {
  for (let repeat = 0; repeat < REPEATS; repeat++) {
    if (sameOutcome(await call(subject), usual) && sameOutcome(await call(subject, change), changed))
      continue;
    throw new Error(
      `swallowed cannot tell whether input ${change.input.path} matters, since the same arguments give different outcomes; fix the function's clock, seed or state`,
    );
  }
}

/** The outcome of the call with an exception in this input, if that was swallowed. */
async function tryInput(subject: Subject, usual: Returned, input: Input): Promise<Returned | undefined> {
  const unchanged = await call(subject, { input, value: input.value, isOnlyRead: false });
  const isOnlyRead = "thrown" in unchanged || !unchanged.overwrote;
  const probed = await call(subject, { input, value: NaN, isOnlyRead });
  if ("thrown" in probed || carriesException(probed, usual)) return undefined;
  for (const value of otherValues(input.value)) {
    // Where the call replaced the exception, a value that it leaves in place is its answer.
    const change = { input, value, isOnlyRead: isOnlyRead && !probed.overwrote };
    const changed = await call(subject, change);
    if (sameOutcome(changed, usual)) continue;
    // `a[i] *= 2` leaves the exception where it was, and that is its result.
    const staysInPlace = !probed.overwrote && "overwrote" in changed && changed.overwrote;
    if (staysInPlace || carriesException(probed, changed)) return undefined;
    await assertRepeatable(subject, usual, change, changed);
    return probed;
  }
  return undefined;
}

async function search(subject: Subject): Promise<SwallowedInput[]> {
  const usual = await usualOutcome(subject);
  const found: SwallowedInput[] = [];
  for (const input of inputsOf(subject.args, subject.inventory)) {
    const lost = await tryInput(subject, usual, input);
    if (lost) found.push({ path: input.path, result: lost.result });
  }
  return found;
}

/** The search that each buffer or instance is lent to. Another that needs it waits its turn. */
const borrowers = /* @__PURE__ */ new WeakMap<object, Promise<unknown>>();

/**
 * Calls `fn` with a deferred exception in place of each number in the arguments, and lists those for which
 * it neither throws nor passes the exception on, although the number matters. Long arrays are sampled.
 */
export async function swallowed<Args extends unknown[], Result>(
  fn: (...args: Args) => Result,
  ...args: Args
): Promise<SwallowedInput<Awaited<Result>>[]>;
export async function swallowed(fn: unknown, ...args: unknown[]): Promise<SwallowedInput[]> {
  if (typeof fn !== "function") throw new TypeError(`swallowed needs a function, not ${describe(fn)}`);
  const inventory = inventoryOf(args);
  const loans = loansOf(inventory);
  const resources = resourcesOf(loans);
  const busy = resources.find((resource) => borrowers.has(resource));
  if (busy) {
    await Promise.allSettled([borrowers.get(busy)]);
    return swallowed(fn as Subject["fn"], ...args);
  }
  const found = search({ fn: fn as Subject["fn"], args, inventory, loans }).finally(() => {
    for (const resource of resources) borrowers.delete(resource);
  });
  for (const resource of resources) borrowers.set(resource, found);
  return found;
}
