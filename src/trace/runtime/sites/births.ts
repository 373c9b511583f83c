// Records each birth (an operation making a NaN) at its site, and makes the tagged NaN that leads back there.
import { payloadOfNumber } from "../../../core/carriers/slots.js";
import { builtInKind } from "../../../core/exceptions/built-in.js";
import { recordForSlot } from "../../../core/exceptions/define.js";
import { exactException } from "../../../core/exceptions/resolve.js";
import { type Boundary, framesOf } from "../../../core/exceptions/stack.js";
import type { Kind, Occurrence } from "../../../core/registry/occurrence.js";
import { registry } from "../../../core/registry/registry.js";
import { isUsersBirth } from "../../model/owners.js";
import {
  callText,
  expressionText,
  operandTexts,
  type Place,
  placeText,
  siteKey,
} from "../../model/records.js";
import type { Sample, Site, SiteTraits } from "../findings.js";
import { findings, now, startWatching, touch } from "../findings.js";
import { areListsSound } from "../gaps.js";
import { host } from "../host.js";
import { foreignBitsOf } from "./foreign-bits.js";
import { detachedOperands, weakly } from "./operands.js";
import { notesOf } from "./snapshot.js";
import { deepTrace } from "./stacks.js";
import { noteRunningTest } from "./tests.js";
import { aboutToThrow } from "./thrown.js";

const DETAILED_PER_SITE = 100;
const MAX_OPERANDS = 16;
/** For births after a site's first, whose stack is whole. */
const LATER_FRAMES = 64;
const MAX_UNHANDLED = 64;

/** The `details` of a traced NaN. `count` and `escaped` are its site's, so far. */
interface Birth extends Place, Pick<SiteTraits, "form"> {
  readonly operands: readonly unknown[];
  readonly count: number;
  readonly escaped: boolean;
  readonly notes?: readonly string[];
}

function expand(occurrence: Occurrence): Birth {
  const site = findings.sitesByKind.get(occurrence.kind) as Site;
  const { place, count, status } = site;
  const sample = occurrence as Sample;
  const notes = notesOf(site, sample);
  const objects = sample.context?.objects;
  const birth = {
    ...place,
    operands: place.inside
      ? []
      : objects
        ? sample.details.map((one, i) => objects[i]?.deref() ?? one)
        : sample.details,
    count,
    escaped: status === "escaped",
    ...(notes.length > 0 && { notes }),
  };
  // For the message alone.
  return Object.defineProperty(birth, "form", { value: site.traits.form });
}

const tracedNaN = builtInKind("TracedNaN", (birth: Birth) => {
  const expression = birth.inside
    ? callText(birth)
    : expressionText(birth.operation, operandTexts(birth.operands), birth.form);
  return [`${expression} at ${placeText(birth)}`, ...(birth.notes ?? [])].join(". ");
});

export function siteAt(place: Place, traits: SiteTraits, key: string = siteKey(place)): Site {
  const site: Site = findings.sites.get(key) ?? {
    place,
    traits,
    kind: undefined,
    count: 0,
    events: 0,
    time: 0,
    lastTime: 0,
    status: "unseen",
    uses: [],
    eventCounts: new Map(),
    isSameValue: true,
    first: undefined,
    latest: undefined,
    shown: undefined,
  };
  findings.sites.set(key, site);
  return site;
}

/** Whether the site is in the user's own files, and not in a package's. */
export function isUsersSite({ place, traits }: Site): boolean {
  return isUsersBirth({ place, generatedFile: traits.generatedFile });
}

/**
 * Where one instruction both makes NaNs and meets untagged ones, the later sort gets a site of its own. A tag that
 * names only a site then still tells which it was.
 */
export function siteByCause(site: Site, passesOn: boolean): Site {
  if (!site.first || site.first.details.some(Number.isNaN) === passesOn) return site;
  return siteAt(site.place, site.traits, `${siteKey(site.place)} again`);
}

function open(site: Site): Kind {
  const lead = `born of ${site.place.operation} at ${placeText(site.place)}`;
  site.kind = {
    ...tracedNaN,
    name: siteKey(site.place),
    lead,
    expand,
    isTraced: true,
    lease: undefined,
    pinned: 0,
  };
  registry().tags.renew(site.kind);
  site.time = now();
  findings.sitesByKind.set(site.kind, site);
  findings.hasBirths = true;
  startWatching();
  return site.kind;
}

/** Of very many operands, keeps the first few that are not finite numbers. */
function abridged({ details: operands, context }: Sample): Sample {
  const odd = operands.filter((operand) => !Number.isFinite(operand));
  const notes = [...(context?.notes ?? []), `Only some of its ${operands.length} operands are shown`];
  return {
    details: (odd.length > 0 ? odd : operands).slice(0, MAX_OPERANDS),
    context: Object.assign(context ?? {}, { notes }),
  };
}

/** Whether the site's next birth gets a stack and notes, which cost as much as thirty births. */
export function wantsDetail(site: Site): boolean {
  return site.count < DETAILED_PER_SITE;
}

interface Notes {
  readonly note?: string;
  /** It leads back to an infinity. */
  readonly infinityNote?: string;
}

function sampleOf(
  site: Site,
  operands: readonly unknown[],
  boundary: Boundary,
  { note, infinityNote }: Notes = {},
): Sample {
  let context: Sample["context"];
  if (wantsDetail(site)) {
    const mayHaveLostTag = operands.some(
      (operand) => operand !== operand && !foreignBitsOf(operand as number),
    );
    const suspect = mayHaveLostTag ? findings.unhandled.at(-1)?.place : undefined;
    const notes = [suspect ? `Suspect, a guess: ${placeText(suspect)}` : (note ?? infinityNote ?? [])].flat();
    const trace = deepTrace(boundary, site.count === 0 ? Infinity : LATER_FRAMES);
    const { placeStack } = site.traits;
    const shown = placeStack ? { stack: placeStack(framesOf(trace) ?? "") } : trace;
    context = Object.assign(shown, {
      notes,
      infinityNote: suspect ? undefined : infinityNote,
      objects: operands.length > MAX_OPERANDS ? undefined : weakly(operands),
      suspect: suspect && siteKey(suspect),
    });
  }
  const sample = { details: detachedOperands(operands), context };
  return operands.length > MAX_OPERANDS ? abridged(sample) : sample;
}

export function markHandled(site: Site): void {
  const index = findings.unhandled.lastIndexOf(site);
  if (index >= 0) findings.unhandled.splice(index, 1);
}

function markUnhandled(site: Site): void {
  const { unhandled } = findings;
  if (unhandled[unhandled.length - 1] === site) return;
  if (site.traits.isConstant && !isUsersSite(site)) return;
  markHandled(site);
  if (unhandled.push(site) > MAX_UNHANDLED) unhandled.shift();
}

/** Counts births that need no record of their own. */
export function countBirths(site: Site, births: number): void {
  site.count += births;
  touch(site);
  host.listener?.counted(site);
}

/** Records a birth, and leaves its NaN in the core's cell. */
export function recordBirth(
  site: Site,
  operands: readonly unknown[],
  boundary: Boundary,
  notes?: Notes,
): void {
  const kind = site.kind ?? open(site);
  // Tags for single f32 occurrences are few, so only a site's first births get one.
  const takesOwnTag = site.traits.isNarrow === true && wantsDetail(site);
  const sample = sampleOf(site, operands, boundary, notes);
  site.latest = sample;
  noteRunningTest(site, false);
  // One that only passed a NaN on makes a poor suspect.
  if (!operands.some(Number.isNaN)) markUnhandled(site);
  if (site.first) {
    countBirths(site, 1);
  } else {
    site.first = site.shown = sample;
    site.count++;
    touch(site);
    host.listener?.changed(site);
  }
  if (host.throwsAtBirth) {
    const { file, line, column } = site.place;
    if (site.status !== "escaped") {
      site.uses.push({ kind: "stopped", file, line, column, time: now() });
      Object.assign(site, { status: "escaped", shown: sample });
      host.listener?.changed(site);
    }
    throw aboutToThrow(exactException({ kind, ...sample }, { boundary, operation: site.place.operation }));
  }
  // Last, since a listener may use the cell too.
  recordForSlot(kind, sample.details, sample.context, takesOwnTag);
  if (!takesOwnTag || !kind.lease) return;
  const { wasm, words } = registry().core;
  host.listener?.aliased?.({ type: "alias", tag: wasm.tagOf32(words[2]), siteTag: kind.lease.tag });
}

/** The tag that a number carries, or 0. */
export function tagOfNumber(value: number): number {
  const { wasm, float, words } = registry().core;
  float[0] = value;
  return wasm.tagOf64(words[0], words[1]);
}

/** `undefined` for a NaN with no tag, and for the program's own deferred exceptions. */
export function tracedSiteOf(value: number): Site | undefined {
  const kind = registry().tags.leases.get(tagOfNumber(value))?.kind;
  return kind && findings.sitesByKind.get(kind);
}

/** The site of a NaN that was written as a literal. */
export function literalSiteOf(value: number): Site | undefined {
  const site = tracedSiteOf(value);
  return site?.traits.form === "literal" ? site : undefined;
}

/** `Infinity - Infinity`, which a sort takes for the tie that it is. */
export function isTieOfInfinities(value: number): boolean {
  const { tag, serial } = payloadOfNumber(value);
  const [a, b] =
    (tracedSiteOf(value)?.place.operation === "-" && (registry().find(tag, serial)?.details as unknown[])) ||
    [];
  return a === b && Math.abs(a as number) === Infinity;
}

/** For a NaN that becomes bytes. A literal's bits are fixed, and a serialiser or a hash may rely on them. */
export function withoutLiteralTag(value: number): number {
  return literalSiteOf(value) ? Number.NaN : value;
}

/** Rewritten code asks this of each NaN that it passes on, so a tag that was just seen is known by its word. */
export function carries(value: number): boolean {
  probe[0] = value;
  const high = probeWords[1] << 1;
  if (high === latestHighWord[0] && high !== 0) return true;
  if (!areListsSound() || tagOfNumber(value) === 0) return false;
  latestHighWord[0] = high;
  return true;
}

const probe = new Float64Array(1);
const probeWords = new Int32Array(probe.buffer);
const latestHighWord = new Int32Array(1);
