// Looks for NaNs in an assertion's values. If it failed, each has escaped. If it passed, it may have expected them.

import { isObject } from "../../../core/engine/values.js";
import type { Expectation, TableEntry } from "../../js/table.js";
import { holdsFloats } from "../conversions.js";
import { findings } from "../findings.js";
import { isProxy } from "../host.js";
import { noteWithin, type Reach } from "../interceptors/nested-values.js";
import { nanIn } from "../preserve/dates.js";
import { quietGet } from "../quiet-get.js";
import { isUsersSite, tracedSiteOf } from "../sites/births.js";
import { noteExpected } from "../sites/expectations.js";
import { takeLatestText } from "../sites/latest-text.js";
import { escalateUses } from "../sites/uses.js";
import type { Files, Handler } from "./handler.js";
import { spotOf } from "./value-paths.js";

const ASSERTED: Reach = { depth: 6, items: 10_000 };

function isAssertionError(error: unknown): boolean {
  const names = [quietGet(error, "name"), quietGet(quietGet(error, "constructor"), "name")];
  return names.some((name) => typeof name === "string" && name.includes("Assert"));
}

/** Two computed NaNs are equal to most libraries, so only one that the user wrote out is an expectation. */
function isWrittenOut(value: unknown): boolean {
  const site = tracedSiteOf(nanIn(value) ?? 0);
  return (
    site !== undefined && Boolean(site.traits.isConstant || site.traits.isOfConstants) && isUsersSite(site)
  );
}

/** Goes through both values side by side. */
function match(
  actual: unknown,
  expected: unknown,
  depth: number,
  search: { items: number; hasText: boolean },
): void {
  if (search.items-- < 0) return;
  const nan = nanIn(actual);
  if (nan !== undefined && isWrittenOut(expected)) noteExpected(nan);
  const isSameText = search.hasText && typeof expected === "string" && actual === expected;
  if (isSameText && /NaN|Invalid Date/.test(expected)) noteExpected(takeLatestText() ?? 0);
  if (depth === 0 || !isObject(actual) || !isObject(expected) || isProxy(expected) || isProxy(actual)) return;
  const keys = holdsFloats(expected) || !ArrayBuffer.isView(expected) ? keysOf(expected) : [];
  for (const key of keys) {
    if (search.items < 0) return;
    match(quietGet(actual, key), quietGet(expected, key), depth - 1, search);
  }
}

function keysOf(value: object): Iterable<PropertyKey> {
  return holdsFloats(value) || Array.isArray(value) ? Array.prototype.keys.call(value) : Object.keys(value);
}

function noteExpectations(values: readonly unknown[], expectation: Expectation): void {
  const search = { items: ASSERTED.items, hasText: expectation === "its literals and text" };
  for (const [i, actual] of values.entries()) {
    if (expectation === "a NaN") noteExpected(nanIn(actual) ?? 0);
    for (const [j, expected] of values.entries())
      if (i !== j) match(actual, expected, ASSERTED.depth, search);
  }
}

export function assertionHandler(
  [, location, lastLine, expectation]: Extract<TableEntry, { 0: "asserted" }>,
  files: Files,
): Handler {
  const event = { kind: "assertion", at: spotOf(location, files), isFatal: true } as const;
  return (values, boundary) => {
    const thrown = values.pop() as [unknown] | 0;
    if (thrown === 0) {
      if (findings.hasBirths && expectation !== "nothing") noteExpectations(values, expectation);
      return;
    }
    const [error] = thrown;
    if (!isAssertionError(error)) return;
    // What a promise gave is known only to the error.
    values.push(quietGet(error, "actual"), quietGet(quietGet(error, "matcherResult"), "actual"));
    for (const value of values) noteWithin(value, event, ASSERTED, boundary);
    escalateUses(event, lastLine);
  };
}
