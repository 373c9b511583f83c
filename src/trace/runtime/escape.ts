// Marks the births whose NaNs come out of the program.

import { payloadOfNumber } from "../../core/carriers/slots.js";
import { registry } from "../../core/registry/registry.js";
import { now, type Sample, type Site, state } from "./state.js";

const MAX_STRAYS = 1000;

function mark(site: Site, status: Site["status"], escapedBy: string, sample: Sample | undefined): void {
  const isSameValue = sample !== undefined;
  Object.assign(site, { status, escapedBy, time: now(), isSameValue, shown: sample ?? site.first });
  state.listener?.changed(site);
}

function noteStray(tag: number, escapedBy: string): void {
  if (state.strays.has(tag) || state.strays.size >= MAX_STRAYS) return;
  const stray = { type: "stray", tag, time: now(), escapedBy } as const;
  state.strays.set(tag, stray);
  state.listener?.changed(stray);
}

export function escapePayload({ tag, serial }: { tag: number; serial: number }, escapedBy: string): void {
  if (tag === 0 && state.latest) {
    if (state.latest.status === "unseen") mark(state.latest, "suspected", escapedBy, state.latestSample);
    return;
  }
  const kind = registry().kindOf(tag, serial);
  const site = kind && state.sitesByKind.get(kind);
  if (!site) {
    // A kind that is not a site is one of the program's own deferred exceptions.
    if (!kind) noteStray(tag, escapedBy);
    return;
  }
  if (site.status !== "escaped")
    mark(site, "escaped", escapedBy, registry().find(tag, serial) as Sample | undefined);
}

export function escapeNumber(value: number, escapedBy: string): void {
  escapePayload(payloadOfNumber(value), escapedBy);
}

export interface Reach {
  readonly depth: number;
  readonly items: number;
}

/** Reads without running any of the program's code: no getter, iterator or, where it can be told, proxy. */
function partsOf(value: object, limit: number): unknown[] {
  // A null first keeps V8 from making this an array of doubles, which would drop payloads.
  const parts: unknown[] = [null];
  const collect = (part: unknown, key: unknown): unknown =>
    parts.length <= 2 * limit && parts.push(part, key);
  if (value instanceof Map) Map.prototype.forEach.call(value, collect);
  else if (value instanceof Set) Set.prototype.forEach.call(value, collect);
  const isList = Array.isArray(value) || ArrayBuffer.isView(value);
  const length = isList ? Math.min((value as unknown[]).length ?? 0, limit) : 0;
  for (const key of isList ? new Array(length).keys() : Object.keys(value)) {
    parts.push(Object.getOwnPropertyDescriptor(value, key)?.value);
  }
  return parts;
}

/** Marks each NaN in a value, as far into it as the output reaches. */
export function escapeWithin(value: unknown, escapedBy: string, reach: Reach): void {
  if (value !== value) escapeNumber(value as number, escapedBy);
  if (typeof value !== "object" || value === null || reach.depth === 0 || state.isProxy(value)) return;
  let parts: unknown[];
  try {
    parts = partsOf(value, reach.items);
  } catch {
    // A revoked proxy or a look-alike of a Map; the program's own call deals with it.
    return;
  }
  const deeper = { depth: reach.depth - 1, items: reach.items };
  for (const part of parts) escapeWithin(part, escapedBy, deeper);
}
