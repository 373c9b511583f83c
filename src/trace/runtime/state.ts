// Holds the tracer's state for this thread: its sites, its settings and the hooks that a host fills in.
import type { Context, Kind } from "../../core/registry/occurrence.js";
import type { Registry } from "../../core/registry/registry.js";
import { threadWide } from "../../core/thread-wide.js";
import type {
  AliasRecord,
  CrashRecord,
  Extent,
  GapRecord,
  InfinityRecord,
  Place,
  SiteDescription,
  Spot,
  Status,
  StrayRecord,
  TextRecord,
  TraceRecord,
  Use,
} from "../records.js";
import type { Acceptance } from "../verdicts/rule.js";

/** One birth, as the registry keeps it: as little as can be, since there may be millions. */
export interface Sample {
  /** The operands. */
  readonly details: readonly unknown[];
  readonly context:
    | (Context & { notes?: readonly string[]; suspect?: string; infinityNote?: string })
    | undefined;
}

export interface SiteTraits extends SiteDescription {
  /** Each operand as written, where that says more than its value. */
  readonly quotes?: readonly (string | undefined)[];
  /** A caveat that holds for each of its births. */
  readonly note?: string;
  /** It is `NaN` or `Number.NaN`. */
  readonly isLiteral?: boolean;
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
  readonly met: Map<object, number>;
  /** The first few things that its NaNs escaped into, such as a page's elements. */
  targets?: WeakRef<object>[];
  /** The first few tests during which one of its NaNs was born or used. */
  tests?: string[];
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

/** Hears of changes, to pass them on to whoever reports. */
export interface Listener {
  changed(subject: Site | StrayRecord | GapRecord | CrashRecord | TextRecord | InfinityRecord): void;
  /** Only the site's `count` and `lastTime` have changed. */
  counted(site: Site): void;
  /** Must leave the core's cell as it is. */
  aliased?(alias: AliasRecord): void;
  /** What other threads have found. */
  others(): TraceRecord[];
}

export interface TraceState {
  readonly sites: Map<string, Site>;
  readonly sitesByKind: Map<Kind, Site>;
  readonly strays: Map<string, StrayRecord>;
  readonly gaps: Map<string, GapRecord>;
  /** `Math`'s functions and the parsers, of every realm, by name. */
  readonly builtIns: WeakMap<object, string>;
  /** The sites that a NaN with no tag may have come from: their latest NaN has not been tested for. Newest last. */
  readonly unhandled: Site[];
  /** Each fetches the births that a WebAssembly module has counted by itself. */
  readonly collectors: Set<() => void>;
  /** The code that last began to word an error. */
  refusal?: Extent;
  crash?: CrashRecord;
  hasBirths: boolean;
  /** The uses of infinities. */
  readonly infinities: Map<string, InfinityRecord>;
  /** One has been computed, or written in the user's own files. */
  hasInfinities: boolean;
  /** Watching that can wait until one has been computed. */
  readonly atFirstInfinity: (() => void)[];
  /** Watching that can wait until there is a NaN to watch for. */
  readonly atFirstBirth: (() => void)[];
  throwsAtBirth: boolean;
  /** Throw at a use or an escape in the user's own files. */
  traps: boolean;
  listener: Listener | undefined;
  /** Where the platform can tell, since looking inside a proxy runs the program's code. */
  isProxy: (value: object) => boolean;
  /** Whether a file is a test runner's, whose own handling of a NaN is no escape. */
  isTool: (file: string) => boolean;
  otherRegistries: () => Registry[];
  /** For `--trap` and `origins()`. */
  acceptance: Acceptance;
  runsTests: boolean;
  /** The full name of the test that is running, where the host can tell. */
  currentTest: () => string | undefined;
  /** Leads a stack's frame through any source map. */
  placeFrame: (spot: Spot) => Spot;
  /** Present where a source map cannot be read while the program waits. Places records by the maps read so far. */
  placeLater?: (records: TraceRecord[]) => TraceRecord[];
}

export const knowsNoProxy = (): boolean => false;

const initial: TraceState = {
  sites: new Map(),
  sitesByKind: new Map(),
  strays: new Map(),
  gaps: new Map(),
  builtIns: new WeakMap(),
  unhandled: [],
  collectors: new Set(),
  hasBirths: false,
  infinities: new Map(),
  hasInfinities: false,
  atFirstInfinity: [],
  atFirstBirth: [],
  throwsAtBirth: false,
  traps: false,
  listener: undefined,
  isProxy: knowsNoProxy,
  isTool: () => false,
  otherRegistries: () => [],
  acceptance: {},
  runsTests: false,
  currentTest: () => undefined,
  placeFrame: (spot: Spot) => spot,
};

// An earlier release may have made the thread's state, without the later members.
const shared = threadWide("trace 2", () => initial);
export const state: TraceState = Object.assign(shared, { ...initial, ...shared });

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
  if (state.collectors.size > 0) for (const collect of state.collectors) collect();
}

/** Notes that one of the site's NaNs was made, tested or used. */
export function touch(site: Site): void {
  // Those births came before this event.
  collectBirths();
  if (++site.events < TIMED_EVENTS || site.events % 64 === 0) site.lastTime = now();
}
