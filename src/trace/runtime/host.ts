// Declares what the runtime asks of the platform that it runs on. A host fills in what it can.

import type { Registry } from "../../core/registry/registry.js";
import { threadWide } from "../../core/thread-wide.js";
import type { Surroundings } from "../js/table.js";
import { RUNTIME } from "../js/table.js";
import type { Frame } from "../model/frames.js";
import type {
  AliasRecord,
  CrashRecord,
  GapRecord,
  InfinityRecord,
  Spot,
  StrayRecord,
  TextRecord,
  TraceRecord,
  Use,
} from "../model/records.js";
import type { Acceptance } from "../verdicts/rule.js";
import type { Site } from "./findings.js";
import type { Happening } from "./sites/events.js";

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

export interface TraceHost {
  listener?: Listener;
  throwsAtBirth?: boolean;
  /** For `--trap`: whether to throw at this use in the user's own files. */
  traps?(use: Use, site: Site): boolean;
  /** Where the platform can tell, since looking inside a proxy runs the program's code. */
  isProxy?(value: object): boolean;
  /** Whether a file is a test runner's, whose own handling of a NaN is no escape. */
  isTool?(file: string): boolean;
  otherRegistries?(): Registry[];
  runsTests?: boolean;
  /** The full name of the test that is running. */
  currentTest?(): string | undefined;
  /** Returns whether a test is running. If that fails, the site is told. */
  followTest?(site: Site): boolean;
  /** Leads a stack's frame through any source map. */
  placeFrame(spot: Spot): Spot;
  /** Places a stack whose top frame is in a traced WebAssembly module. */
  placeInModule?(stack: readonly Frame[]): Spot | undefined;
  /** Present where a source map cannot be read while the program waits. Places records by the maps read so far. */
  placeLater?(records: TraceRecord[]): TraceRecord[];
  /** Hears of each NaN that becomes text. It is in the core's cell. */
  onText?(happening: Happening): void;
  /** Hears of a value in whose making NaNs became text: all after the first `since`. */
  onMade?(since: number, value: unknown, goesTo: string | Surroundings): void;
  /** Hears of each value that may describe an element. */
  onDescribed?(since: number, element: unknown, happening: Happening): void;
  /** Whether an object turns all that is stored in it into text. Behind a getter, only its owner and key are known. */
  storesText?(holder: unknown, owner: unknown, key: unknown): boolean;
  /** For `origins()`. */
  acceptance?: Acceptance;
}

export const host: TraceHost = threadWide(`${RUNTIME} host`, () => ({ placeFrame: (spot) => spot }));

export function isProxy(value: object): boolean {
  return host.isProxy?.(value) === true;
}
