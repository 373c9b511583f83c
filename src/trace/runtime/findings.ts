// Holds what the tracer has found in this thread.

import type { Context, Kind } from "../../core/registry/occurrence.js";
import { threadWide } from "../../core/thread-wide.js";
import { RUNTIME } from "../js/table.js";
import type {
  CrashRecord,
  Extent,
  GapRecord,
  InfinityRecord,
  Place,
  SiteDescription,
  SiteRecord,
  Status,
  StrayRecord,
  Use,
} from "../model/records.js";

/** One birth, as the registry keeps it: as little as can be, since there may be millions. */
export interface Sample {
  /** The operands. */
  readonly details: readonly unknown[];
  readonly context:
    | (Context & {
        notes?: readonly string[];
        suspect?: string;
        infinityNote?: string;
        objects?: (WeakRef<object> | undefined)[];
      })
    | undefined;
}

export interface SiteTraits extends SiteDescription {
  /** Each operand as written, where that says more than its value. */
  readonly quotes?: readonly (string | undefined)[];
  /** A caveat that holds for each of its births. */
  readonly note?: string;
  /** Its NaNs are f32, with no room for a serial. */
  readonly isNarrow?: boolean;
  /** Turns the engine's frames into the original module's, without the tracer's own. */
  readonly placeStack?: (stack: string) => string;
  /** Where the place is a call into a maths library: the instruction that the operands belong to. */
  readonly innerOperation?: string;
}

export interface Site {
  readonly place: Place;
  readonly traits: SiteTraits;
  /** Gives the site a tag of its own, which survives narrowing and eviction. Made at the first birth. */
  kind: Kind | undefined;
  count: number;
  /** Births, tests and uses together. */
  events: number;
  time: number;
  lastTime: number;
  status: Status;
  readonly uses: Use[];
  /** How often each event has met its NaNs. */
  readonly eventCounts: Map<object, number>;
  /** The first few tests during which one of its NaNs was born or used. */
  tests?: string[];
  expected?: SiteRecord["expected"];
  testOutcome?: SiteRecord["testOutcome"];
  /** Present once one of its NaNs has been tested for. See `SiteRecord`. */
  testedIn?: string[];
  /** The WebAssembly functions that have tested for one of its NaNs, or handed one on. */
  guards?: Set<string>;
  isSameValue: boolean;
  first: Sample | undefined;
  latest: Sample | undefined;
  /** The birth that the report shows. */
  shown: Sample | undefined;
}

interface Findings {
  readonly sites: Map<string, Site>;
  readonly sitesByKind: Map<Kind, Site>;
  readonly strays: Map<string, StrayRecord>;
  readonly gaps: Map<string, GapRecord>;
  /** The uses of infinities. */
  readonly infinities: Map<string, InfinityRecord>;
  /** The sites that a NaN with no tag may have come from: their latest NaN has not been tested for. Newest last. */
  readonly unhandled: Site[];
  /** Each fetches the births that a WebAssembly module has counted by itself. */
  readonly collectors: Set<() => void>;
  /** The code that last began to word an error. */
  refusal?: Extent;
  crash?: CrashRecord;
  /** Its one element counts the NaNs that have become text. Rewritten code reads it. */
  readonly texts: Float64Array;
  hasBirths: boolean;
  /** One has been computed, or written in the user's own files. */
  hasInfinities: boolean;
  /** One has come in a message from another thread. */
  hasPostedInfinities?: boolean;
  /** Watching that can wait until there is a NaN, or a computed infinity, to watch for. */
  readonly waiting: Set<() => void>;
}

export const findings: Findings = threadWide(`${RUNTIME} findings`, () => ({
  sites: new Map(),
  sitesByKind: new Map(),
  strays: new Map(),
  gaps: new Map(),
  infinities: new Map(),
  unhandled: [],
  collectors: new Set(),
  texts: new Float64Array(1),
  hasBirths: false,
  hasInfinities: false,
  waiting: new Set(),
}));

export function isWatching(): boolean {
  return findings.hasBirths || findings.hasInfinities;
}

/** Puts off wrapping that would slow a healthy program. */
export function whenWatching(wrap: () => void): void {
  if (findings.hasBirths) wrap();
  else findings.waiting.add(wrap);
}

export function startWatching(): void {
  for (const wrap of findings.waiting) if (findings.waiting.delete(wrap)) wrap();
}

// Bound now, before a test framework can fake the clock.
const sinceStart = performance.now.bind(performance);
const { timeOrigin } = performance;

/** Comparable between threads and processes. */
export function now(): number {
  return timeOrigin + sinceStart();
}

/** Past this many events, reading the clock for each would be felt. */
const TIMED_EVENTS = 1024;

/** Brings every site's count up to date. */
export function collectBirths(): void {
  if (findings.collectors.size > 0) for (const collect of findings.collectors) collect();
}

/** Notes that one of the site's NaNs was made, tested or used. */
export function touch(site: Site): void {
  // Those births came before this event.
  collectBirths();
  if (++site.events < TIMED_EVENTS || site.events % 64 === 0) site.lastTime = now();
}
