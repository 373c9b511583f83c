// Defines `DeferredException`, the class that every kind of exception extends.
import type { Kind } from "../registry/occurrence.js";
import { threadWide } from "../thread-wide.js";

/** How much is known: this very occurrence, only its kind, or nothing. */
export type Resolution = "exact" | "kind" | "none";

export interface DeferredException<Details = unknown> extends Error {
  readonly resolution: Resolution;
  /** What was given when it was deferred; `undefined` unless exact. */
  readonly details: Details | undefined;
  /** The stack where it was deferred; `undefined` unless exact and captured. */
  readonly origin: string | undefined;
  /** The helper that consumed it; `undefined` when only inspected. */
  readonly operation: string | undefined;
  /**
   * Unless exact, the most recent occurrences that it could be, newest first. These are guesses, and in a server
   * they are other requests' failures, so no text or stored form of this exception has them.
   */
  readonly suspects: readonly DeferredException[];
  /** Names the occurrence, in every carrier, and after a ledger or `snan/json`; `undefined` unless exact. */
  id: string | undefined;
  /** The other failures behind a result of `collecting`, in the order met, each once. It has 1,000 at most. */
  others: readonly DeferredException[];
  /** Whether there were more failures than `others` lists. */
  hasMore: boolean;
  /** Its position, where it was found in an array. */
  readonly index?: number;
  /** The keys that lead to it, where `unwrapAll` raised it. */
  readonly path?: readonly unknown[];
  /** A NaN, or for a boxed kind a box, that stands for this exception again, with all that is known of it and no more. */
  defer(): number;
  /** The same as a stand-in for any `T`. `awaitable` lets `await` pass it on. */
  deferObject<T>(options?: { awaitable?: boolean }): T;
  /** Plain data for a log. What JSON cannot hold is spelled out, as `"Infinity"` is. It never throws. */
  toJSON(): ExceptionJson;
}

// Nameless, so that a user's declaration files can spell it out.
type ExceptionJson = [
  {
    name: string;
    message: string;
    resolution: Resolution;
    details?: unknown;
    origin?: string;
    cause?: unknown;
    index?: number;
    path?: unknown[];
    id?: string;
    /** Each is in this same form. */
    others?: { name: string; message: string; resolution: Resolution; details?: unknown; id?: string }[];
    hasMore?: boolean;
  },
][0];

// Marks that a test leaves on a value's type, for `inspect` to read. No value has these properties. They are
// optional so that a variable which took its type from a marked value still accepts a plain one.
// `[...][0]` leaves them nameless, so that a user's declaration files can spell them out.
export type Failed = [{ readonly "~failed"?: true }][0];
export type FailedWith<Details> = [Failed & { readonly "~details"?: Details }][0];

/** Spells out `unknown`, so that it can still be compared and narrowed once it is marked. */
export type Markable<T> = T &
  (unknown extends T ? number | string | bigint | boolean | symbol | object : unknown);

/** Matches only `any`, which a mark would narrow to `never` where the test is false. */
export type OnlyAny<T> = 0 extends 1 & T ? T : never;

/** Matches a type that has these details' mark already, which the same mark would narrow to `never` too. */
export type MarkedWith<T, Details> = "~details" extends keyof T
  ? T["~details"] extends Details | undefined
    ? unknown
    : never
  : never;

/** A subclass with members of its own is a type of its own, and TypeScript narrows it well. */
type NoSubclass<Instance> = keyof Instance extends keyof DeferredException ? unknown : never;

/** Matches a union that may hold an exception of any kind, where the tested one has details of its own. */
type HoldsAnyKind<T, Instance> = DeferredException extends Instance
  ? never
  : DeferredException extends Extract<T, DeferredException>
    ? unknown
    : never;

/**
 * Types `instanceof`. Every kind's instances share one interface, so TypeScript would take any exception to be
 * of the first kind that it is tested for. The mark sets the narrowed type apart from the tested one.
 */
export interface OneKind {
  [Symbol.hasInstance]<Instance extends DeferredException, T extends DeferredException | null | undefined>(
    this: { readonly prototype: Instance } & NoSubclass<Instance>,
    value: T | DeferredException,
  ): value is Instance & { readonly "~tested"?: T };
  [Symbol.hasInstance]<Instance, T>(
    this: { readonly prototype: Instance } & NoSubclass<Instance>,
    value: T & HoldsAnyKind<T, Instance>,
  ): value is T & HoldsAnyKind<T, Instance> & Instance;
  [Symbol.hasInstance]<Instance>(this: { readonly prototype: Instance }, value: unknown): value is Instance;
}

export interface ExceptionClass<Details = unknown> {
  new (...args: never[]): DeferredException<Details>;
  readonly prototype: DeferredException<Details>;
}

/** The base class of every exception that snan raises. */
export const DeferredException: ExceptionClass = /* @__PURE__ */ threadWide(
  "DeferredException",
  () => class DeferredException extends Error {} as unknown as ExceptionClass,
);

export const kindsByClass: WeakMap<object, Kind> = /* @__PURE__ */ threadWide("kinds", () => new WeakMap());

export function defineHidden(target: object, key: PropertyKey, value: unknown): void {
  Object.defineProperty(target, key, { value, writable: true, configurable: true });
}

/** A field that is worked out when it is read. Programs have used these names, so one that is assigned is theirs. */
export function defineComputed(target: object, key: string, get: (this: DeferredException) => unknown): void {
  Object.defineProperty(target, key, {
    get,
    set(value) {
      Object.defineProperty(this, key, { value, writable: true, enumerable: true, configurable: true });
    },
    configurable: true,
  });
}

/** The names of those fields, where they have something to say. */
export function computedFields({ id, others, hasMore }: DeferredException): string[] {
  return [id && "id", others?.length && "others", hasMore && "hasMore"].filter(Boolean) as string[];
}

/** Assigns first, which makes V8 let go of the frames that it captured. */
export function setStack(error: Error, stack: string): void {
  Reflect.set(error, "stack", stack);
  defineHidden(error, "stack", stack);
}

/** Names the class and its instances alike, whatever a minifier does. */
export function named<Class extends { prototype: object }>(name: string, exceptionClass: Class): Class {
  defineHidden(exceptionClass, "name", name);
  defineHidden(exceptionClass.prototype, "name", name);
  return exceptionClass;
}

/** Raised for a NaN that carries no payload of ours. */
export const UntaggedNaN: ExceptionClass<never> & OneKind = /* @__PURE__ */ threadWide("UntaggedNaN", () =>
  named("UntaggedNaN", class extends DeferredException {} as ExceptionClass<never> & OneKind),
);
export type UntaggedNaN = DeferredException<never>;
