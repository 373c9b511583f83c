import { framesOf } from "../../core/exceptions/stack.js";
import type { Context, Kind } from "../../core/registry/occurrence.js";
import { threadWide } from "../../core/thread-wide.js";
import {
  type GapRecord,
  type Origins,
  operandTexts,
  type Place,
  type SiteRecord,
  type StrayRecord,
  type TraceRecord,
  toOrigins,
} from "./records.js";

/** One birth, as the registry keeps it: as little as can be, since there may be millions. */
export interface Sample {
  /** The operands. */
  readonly details: readonly unknown[];
  readonly context: (Context & { notes?: readonly string[] }) | undefined;
}

export interface SiteTraits {
  readonly generatedFile?: string;
  /** Its line and column in that file. */
  readonly generatedAt?: readonly number[];
  /** A caveat that holds for each of its births. */
  readonly note?: string;
  /** Its NaNs are f32, with no room for a serial. */
  readonly isNarrow?: boolean;
  /** How many of the tracer's own frames top its stacks. */
  readonly hiddenFrames?: number;
}

export interface Site extends SiteTraits {
  readonly place: Place;
  /** Gives the site a tag of its own, which survives narrowing and eviction. Made at the first birth. */
  kind: Kind | undefined;
  count: number;
  time: number;
  status: SiteRecord["status"];
  escapedBy: string | undefined;
  isSameValue: boolean;
  first: Sample | undefined;
  /** The birth that the report shows. */
  shown: Sample | undefined;
}

/** Hears of changes, to pass them on to whoever reports. */
export interface Listener {
  changed(subject: Site | StrayRecord | GapRecord): void;
  counted(site: Site): void;
  /** What other threads have found. */
  others(): TraceRecord[];
}

export interface TraceState {
  readonly sites: Map<string, Site>;
  readonly sitesByKind: Map<Kind, Site>;
  readonly strays: Map<number, StrayRecord>;
  readonly gaps: Map<string, GapRecord>;
  /** `Math`, `Number` and their functions, of every realm, by name. */
  readonly builtIns: WeakMap<object, string>;
  latest: Site | undefined;
  latestSample: Sample | undefined;
  throwsAtBirth: boolean;
  isObserving: boolean;
  listener: Listener | undefined;
  /** Where the platform can tell, since looking inside a proxy runs the program's code. */
  isProxy: (value: object) => boolean;
}

export const state: TraceState = threadWide("trace 2", () => ({
  sites: new Map(),
  sitesByKind: new Map(),
  strays: new Map(),
  gaps: new Map(),
  builtIns: new WeakMap(),
  latest: undefined,
  latestSample: undefined,
  throwsAtBirth: false,
  isObserving: false,
  listener: undefined,
  isProxy: () => false,
}));

// Bound now, before a test framework can fake the clock.
const sinceStart = performance.now.bind(performance);
const { timeOrigin } = performance;

/** Comparable between threads and processes. */
export function now(): number {
  return timeOrigin + sinceStart();
}

/** Never wrong: an operation that only passed a NaN on must not pass for its birth. */
export function notesOf(site: Site, { details: operands, context }: Sample): readonly string[] {
  const notes = [context?.notes ?? [], site.note ?? []].flat();
  if (!operands.some(Number.isNaN)) return notes;
  return ["An operand was already NaN, with no tag: untraced code made it, or its tag was dropped", ...notes];
}

export function recordOf(site: Site): SiteRecord {
  const { place, generatedFile, generatedAt, kind, count, time, status, escapedBy, isSameValue } = site;
  const { details, context } = site.shown as Sample;
  return {
    type: "site",
    ...{ place, generatedFile, generatedAt, count, time, status, escapedBy, isSameValue },
    tag: kind?.lease?.tag ?? 0,
    operands: operandTexts(details),
    notes: notesOf(site, { details, context }),
    stack: framesOf(context) ?? framesOf(site.first?.context),
    isStackOfFirst: context?.stack === undefined,
  };
}

export function localRecords(): TraceRecord[] {
  return [...[...state.sitesByKind.values()].map(recordOf), ...state.strays.values(), ...state.gaps.values()];
}

/** Every site at which a NaN was born so far. Those that escaped come first. */
export function origins(): Origins {
  return toOrigins([...localRecords(), ...(state.listener?.others() ?? [])]);
}
