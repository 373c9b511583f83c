// Reads which test is running, its full name and how it ended, from Jest, Vitest, Mocha and `node:test`.
import { AsyncResource } from "node:async_hooks";
import type { Runner } from "./owners.js";

/** What the runners' tests and suites have between them. */
interface Task {
  readonly type?: string;
  readonly name?: unknown;
  readonly title?: unknown;
  readonly parent?: Task | null;
  readonly suite?: Task;
  readonly concurrent?: boolean;
  /** Vitest's: every task has one. */
  readonly file?: unknown;
  readonly endTime?: unknown;
  readonly passed?: boolean;
  readonly state?: string;
  readonly result?: { readonly state?: string };
  readonly errors?: readonly unknown[];
}

type Global = Record<PropertyKey, { current?: Task; currentlyRunningTest?: Task | null } | undefined>;

const VITEST_STATE = "__vitest_worker__";
const JEST_STATE = "JEST_STATE_SYMBOL";

export const isVitestWorker = (global: object): boolean => Object.hasOwn(global, VITEST_STATE);

function fullName(test: Task): string {
  const names: unknown[] = [];
  if (typeof test.file === "object" && test.file !== null) {
    for (let task: Task | undefined = test; task && task !== test.file; task = task.suite)
      names.unshift(task.name);
  } else {
    // The outermost suite is the runner's own.
    for (let task = test; task.parent; task = task.parent) names.unshift(task.title ?? task.name);
  }
  return names.filter((name) => typeof name === "string" && name !== "").join(" > ");
}

export class Runners implements Runner {
  /** Mocha's latest test or hook. */
  runnable: Task | undefined;
  #sandbox: WeakRef<Global> | undefined;
  #jestKey: symbol | undefined;

  /** Jest, and Vitest's vm pools, keep their state in the realm that the tests run in. */
  lookIn(global: object): boolean {
    const jestKey = Object.getOwnPropertySymbols(global).find((key) => key.description === JEST_STATE);
    if (!jestKey && !isVitestWorker(global)) return false;
    this.#jestKey = jestKey;
    this.#sandbox = new WeakRef(global as Global);
    return true;
  }

  running(): Task | undefined {
    const global = this.#sandbox?.deref() ?? (globalThis as unknown as Global);
    if (this.#jestKey) return global[this.#jestKey]?.currentlyRunningTest ?? undefined;
    return global[VITEST_STATE]?.current ?? this.runnable;
  }

  /** `node:test` runs each test, suite and hook as a resource. */
  testOf(resource: object): object | undefined {
    return resource instanceof AsyncResource && "subtests" in resource ? resource : undefined;
  }

  /** `undefined` while it runs. */
  hasPassed(test: Task): boolean | undefined {
    if (test instanceof AsyncResource) return (test as Task).endTime ? (test as Task).passed : undefined;
    // Mocha's last test stays its latest.
    if (test === this.running() && !test.state) return undefined;
    if (this.#jestKey) return test.errors?.length === 0;
    return !/^fail/.test(test.result?.state ?? test.state ?? "");
  }

  /** Only while it runs, and only where the runner keeps it apart from others. */
  nameOf(test: Task): string | undefined {
    const isRunning =
      test instanceof AsyncResource
        ? test.constructor.name === "Test" && !(test as Task).endTime
        : test === this.running() && test.type === "test" && !test.concurrent;
    return (isRunning && fullName(test)) || undefined;
  }
}
