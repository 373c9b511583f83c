// Follows a test through its promises, so that what an earlier test left running is not put down to a later one.
// `async_hooks.createHook` would follow timers too, but it adds properties to promises, which a test can see.
import { executionAsyncResource } from "node:async_hooks";
import { promiseHooks } from "node:v8";

export interface Runner {
  /** The test that the runner says is running, whichever test's code this is. */
  running(): object | undefined;
  /** The test that Node's current resource stands for. */
  testOf(resource: object): object | undefined;
}

export class Owners {
  readonly #owners = new WeakMap<object, object>();
  /** The promise whose callback is running, and the runner's test when that began. */
  #promise: object | undefined;
  #testAtEntry: object | undefined;

  /** `betweenCallbacks` runs before each callback of a promise. */
  constructor(
    private readonly runner: Runner,
    betweenCallbacks: () => void,
  ) {
    promiseHooks.createHook({
      init: (promise) => {
        const owner = this.current();
        if (owner) this.#owners.set(promise, owner);
      },
      before: (promise) => {
        betweenCallbacks();
        this.#promise = promise;
        this.#testAtEntry = runner.running();
      },
      after: () => {
        this.#promise = undefined;
      },
    });
  }

  /** Gives the rest of this callback to a test. */
  claim(test: object): void {
    this.#owners.set(this.#promise ?? executionAsyncResource(), test);
  }

  /** The test whose code this is, even if it has ended. */
  current(): object | undefined {
    const resource = executionAsyncResource();
    const test = this.runner.testOf(resource);
    if (test) return test;
    if (!this.#promise) return this.#owners.get(resource);
    const running = this.runner.running();
    // A callback in which the runner moves on to a test is the start of that test.
    return running === this.#testAtEntry ? this.#owners.get(this.#promise) : running;
  }
}
