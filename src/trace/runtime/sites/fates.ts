// Notes what happens to a NaN: that it is tested for, is used, or escapes.
import { numbersKeepPayloads } from "../../../core/carriers/capabilities.js";
import { payloadOfBits } from "../../../core/carriers/slots.js";
import { payloadException } from "../../../core/exceptions/resolve.js";
import type { Boundary } from "../../../core/exceptions/stack.js";
import type { Kind } from "../../../core/registry/occurrence.js";
import { type Registry, registry } from "../../../core/registry/registry.js";
import type { Surroundings } from "../../js/table.js";
import {
  FAILED_ASSERTION,
  isOwn,
  isOwnSite,
  isSink,
  type Spot,
  STATUSES,
  type Status,
  type StrayRecord,
  type Use,
} from "../../records.js";
import { now, type Sample, type Site, state, touch } from "../state.js";
import { markHandled } from "./births.js";
import { AS_TEXT, type Event } from "./events.js";
import { siteOfException } from "./own-exceptions.js";
import { deepTrace, spotsOf } from "./stacks.js";
import { rememberText } from "./text-sources.js";

export type { Event };

/** What differs from one time that an event happens to the next. */
export interface Circumstances {
  /** What the NaN escaped into. */
  readonly element?: object;
  /** The NaN is known, but not that this happened to it. */
  readonly isGuess?: boolean;
  readonly surroundings?: Surroundings;
}

const MAX_TARGETS = 8;
/** A framework's own frames lie between a sink and the user's. */
const SINK_FRAMES = 64;
const MAX_STRAYS = 1000;
const MAX_USES = 8;
/** A stack is slow to read, so after this many, only now and then. */
const STACKS_PER_EVENT = 16;
const STACK_FRAMES = 24;

/** For NaNs that no site here owns: how often each event has met one, by tag. */
const strayEvents = new Map<number, Map<object, number>>();
let isBusy = false;
let isMuted = false;
/** Those of the event that is being noted. */
let current: Circumstances | undefined;

/** The next event is a conversion to text whose result is only compared. */
export function muteNextEvent(): void {
  isMuted = true;
}

/** For the tracer's own output, whose mention of a NaN is no escape. */
export function unobserved<Result>(action: () => Result): Result {
  const wasBusy = isBusy;
  isBusy = true;
  try {
    return action();
  } finally {
    isBusy = wasBusy;
  }
}

function isWorthPlacing(met: Map<object, number>, event: Event): boolean {
  const times = met.get(event) ?? 0;
  met.set(event, times + 1);
  return event.at ? times === 0 : times < STACKS_PER_EVENT || (times & (times - 1)) === 0;
}

/** A test runner formats the values that it is given, which is no escape. Its console is one. */
function useOf({ fate, how, at }: Event, boundary: Boundary): Use | undefined {
  const described = {
    fate: fate as Use["fate"],
    how,
    time: now(),
    ...(current?.isGuess && { isGuess: true as const }),
  };
  if (at) return { ...described, ...at };
  if (isSink(described)) {
    const placed = spotsOf(deepTrace(boundary, SINK_FRAMES)).map((spot) => state.placeFrame(spot));
    return { ...described, ...(placed.find(isOwn) ?? placed[0] ?? NOWHERE) };
  }
  const spots = spotsOf(deepTrace(boundary, STACK_FRAMES));
  const caller = spots.find(({ file }) => !state.isTool(file));
  if (caller === spots[0]) return { ...described, ...(caller ? state.placeFrame(caller) : NOWHERE) };
  const isConsole = /console/i.test(spots[0].file) || how === "printed";
  return isConsole && caller ? { ...described, how: "printed", ...state.placeFrame(caller) } : undefined;
}

const NOWHERE: Spot = { file: "node:internal", line: null, column: null };

function addUse(site: Site, use: Use, sample: Sample | undefined): void {
  const { uses } = site;
  const isAlike = (other: Use): boolean => other.how === use.how && other.isGuess === use.isGuess;
  if (
    uses.some(
      (other) =>
        isAlike(other) && other.file === use.file && other.line === use.line && other.column === use.column,
    )
  )
    return;
  // Past the limit, only a use that says something new.
  if (uses.length >= MAX_USES && uses.some((other) => isAlike(other) && isOwn(other) === isOwn(use))) return;
  const status: Status = use.isGuess ? "suspected" : use.fate;
  const isFirstOwn = status === site.status && status === "used" && isOwn(use) && !uses.some(isOwn);
  uses.push(use);
  if (STATUSES.indexOf(status) > STATUSES.indexOf(site.status) || isFirstOwn || (sample && isFinal(use)))
    Object.assign(site, {
      status,
      time: use.time,
      isSameValue: sample !== undefined,
      shown: sample ?? site.first,
    });
  state.listener?.changed(site);
}

function addTarget(site: Site): void {
  const element = current?.element;
  if (!element) return;
  site.targets ??= [];
  const { targets } = site;
  if (targets.some((held) => held.deref() === element)) return;
  const free = targets.length < MAX_TARGETS ? targets.length : targets.findIndex((held) => !held.deref());
  if (free >= 0) targets[free] = new WeakRef(element);
}

function isFinal({ how, isGuess }: Use): boolean {
  return how === FAILED_ASSERTION && !isGuess;
}

function noteStray(tag: number, event: Event, boundary: Boundary): void {
  if (state.strays.size >= MAX_STRAYS || (tag === 0 && event.fate !== "escaped")) return;
  if (!strayEvents.has(tag)) strayEvents.set(tag, new Map());
  const key = `${tag} ${event.how}`;
  const use =
    !state.strays.has(key) &&
    isWorthPlacing(strayEvents.get(tag) as Map<object, number>, event) &&
    useOf(event, boundary);
  if (!use) return;
  const stray: StrayRecord = { type: "stray", tag, use: tag ? use : { ...use, isGuess: true } };
  state.strays.set(key, stray);
  state.listener?.changed(stray);
}

function noteTest(site: Site): void {
  markHandled(site);
  touch(site);
  if (site.status !== "unseen") {
    state.listener?.counted(site);
    return;
  }
  site.status = "tested";
  state.listener?.changed(site);
}

/** With no tag to go by, the latest birth that has not been tested for is the suspect. */
function guess(event: Event, boundary: Boundary): void {
  const latest = state.unhandled.at(-1);
  if (event.fate === "tested") {
    // A test far from the birth is more likely of some other NaN.
    if (latest && latest.place.file === event.at?.file) noteTest(latest);
    return;
  }
  if (!latest) {
    noteStray(0, event, boundary);
    return;
  }
  const use = isWorthPlacing(latest.met, event) ? useOf(event, boundary) : undefined;
  if (!use || (use.fate === "used" && !isOwn(use))) return;
  // Where no number keeps its tag, any of the user's births may be the one.
  const isUsers = (site: Site): boolean => isOwnSite({ ...site.traits, place: site.place });
  const others = numbersKeepPayloads()
    ? []
    : state.unhandled.filter((site) => site !== latest && isUsers(site));
  for (const site of [latest, ...others]) {
    addTarget(site);
    addUse(site, { ...use, isGuess: true }, site.latest);
  }
}

/** Returns whether `--trap` should throw. */
function noteTagged(
  owner: Registry,
  kind: Kind,
  tag: number,
  serial: number,
  event: Event,
  boundary: Boundary,
): boolean {
  const traced = state.sitesByKind.get(kind);
  if (event.fate === "tested") {
    if (traced) noteTest(traced);
    return false;
  }
  const site = traced ?? siteOfException(owner, kind, tag, serial);
  touch(site);
  addTarget(site);
  const mayTrap = state.traps && !current?.isGuess && !event.isFatal && (!event.at || isOwn(event.at));
  const use = isWorthPlacing(site.met, event) || mayTrap ? useOf(event, boundary) : undefined;
  if (use) addUse(site, use, traced ? (registry().find(tag, serial) as Sample | undefined) : site.first);
  state.listener?.counted(site);
  return mayTrap && use !== undefined && isOwn(use);
}

/** A copy of snan in another realm, as under Jest, has a registry of its own. */
function ownerOf(tag: number, serial: number): Registry | undefined {
  return registry().kindOf(tag, serial)
    ? registry()
    : state.otherRegistries().find((other) => other.kindOf(tag, serial));
}

/** Takes the NaN that is in the core's cell. */
function noteCell(event: Event, boundary: Boundary, circumstances: Circumstances | undefined): void {
  if (isMuted || isBusy) {
    isMuted = false;
    return;
  }
  const { wasm, words, bits } = registry().core;
  const [tag, serial] = [wasm.tagOf64(words[0], words[1]), wasm.serialOf(words[0])];
  const pattern = state.traps ? bits[0] : undefined;
  const owner = tag === 0 ? undefined : ownerOf(tag, serial);
  const kind = owner?.kindOf(tag, serial);
  if (event.how === AS_TEXT.how) rememberText(bits, tag, event.at, circumstances?.surroundings);
  current = circumstances;
  let traps = false;
  // Reading a stack or a message runs the program's code, which may use a NaN too.
  isBusy = true;
  try {
    if (owner && kind) traps = noteTagged(owner, kind, tag, serial, event, boundary);
    else if (tag === 0) guess(event, boundary);
    else if (event.fate !== "tested") noteStray(tag, event, boundary);
  } finally {
    isBusy = false;
    current = undefined;
  }
  if (traps) throw payloadException(payloadOfBits(pattern as bigint, false), { boundary });
}

export function noteNumber(
  value: number,
  event: Event,
  boundary: Boundary,
  circumstances?: Circumstances,
): void {
  registry().core.float[0] = value;
  noteCell(event, boundary, circumstances);
}

/** The same for a NaN that is held as f64 bits, and so is exact on every engine. */
export function noteBits(
  bits: bigint,
  event: Event,
  boundary: Boundary,
  circumstances?: Circumstances,
): void {
  registry().core.bits[0] = bits;
  noteCell(event, boundary, circumstances);
}

/** Counts each use within these lines as this event too. */
export function escalateUses(event: Event & { at: Spot }, lastLine: number): void {
  const { at } = event;
  const isWithin = ({ file, line }: Use): boolean =>
    file === at.file && Number(line) >= Number(at.line) && Number(line) <= lastLine;
  for (const site of state.sites.values()) {
    const use = site.uses.find(isWithin);
    if (use)
      addUse(
        site,
        { ...use, ...at, fate: "escaped", how: event.how, time: now() },
        site.isSameValue ? site.shown : undefined,
      );
  }
}
