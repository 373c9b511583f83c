import { builtInKind } from "../../core/exceptions/built-in.js";
import { recordForSlot } from "../../core/exceptions/define.js";
import { exactException } from "../../core/exceptions/resolve.js";
import { type Boundary, captureTrace, framesOf } from "../../core/exceptions/stack.js";
import type { Kind, Occurrence } from "../../core/registry/occurrence.js";
import { registry } from "../../core/registry/registry.js";
import { observeEscapes } from "./observers.js";
import { expressionText, operandTexts, type Place, placeText, siteKey } from "./records.js";
import { notesOf, now, type Sample, type Site, type SiteTraits, state } from "./state.js";

const DETAILED_PER_SITE = 100;
const MAX_OPERANDS = 16;

/** The `details` of a traced NaN. `count` and `escaped` are its site's, so far. */
interface Birth extends Place {
  readonly operands: readonly unknown[];
  readonly count: number;
  readonly escaped: boolean;
  readonly notes?: readonly string[];
}

function expand(occurrence: Occurrence): Birth {
  const site = state.sitesByKind.get(occurrence.kind) as Site;
  const { place, count, status } = site;
  const sample = occurrence as Sample;
  const notes = notesOf(site, sample);
  return {
    ...place,
    operands: sample.details,
    count,
    escaped: status === "escaped",
    ...(notes.length > 0 && { notes }),
  };
}

const tracedNaN = builtInKind("TracedNaN", (birth: Birth) => {
  const expression = expressionText(birth.operation, operandTexts(birth.operands));
  return [`${expression} at ${placeText(birth)}`, ...(birth.notes ?? [])].join(". ");
});

export function siteAt(place: Place, traits: SiteTraits): Site {
  const key = siteKey(place);
  const site: Site = state.sites.get(key) ?? {
    place,
    ...traits,
    kind: undefined,
    count: 0,
    time: 0,
    status: "unseen",
    escapedBy: undefined,
    isSameValue: true,
    first: undefined,
    shown: undefined,
  };
  state.sites.set(key, site);
  return site;
}

function open(site: Site): Kind {
  observeEscapes();
  const lead = `born of ${site.place.operation} at ${placeText(site.place)}`;
  site.kind = { ...tracedNaN, name: siteKey(site.place), lead, expand, lease: undefined, pinned: 0 };
  registry().tags.renew(site.kind);
  site.time = now();
  state.sitesByKind.set(site.kind, site);
  return site.kind;
}

function suspectNote(site: Site, operands: readonly unknown[]): string | undefined {
  const { latest } = state;
  return latest && latest !== site && operands.some(Number.isNaN)
    ? `Suspect, a guess: ${placeText(latest.place)}`
    : undefined;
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

function sampleOf(site: Site, operands: readonly unknown[], boundary: Boundary, note?: string): Sample {
  let context: Sample["context"];
  if (wantsDetail(site)) {
    const notes = [suspectNote(site, operands) ?? note ?? []].flat();
    const trace = captureTrace(boundary);
    const shown = site.hiddenFrames
      ? { stack: framesOf(trace)?.split("\n").slice(site.hiddenFrames).join("\n") }
      : trace;
    context = Object.assign(shown, { notes });
  }
  const sample = { details: operands, context };
  return operands.length > MAX_OPERANDS ? abridged(sample) : sample;
}

/** Records a birth, and leaves its NaN in the core's cell. */
export function recordBirth(
  site: Site,
  operands: readonly unknown[],
  boundary: Boundary,
  note?: string,
): void {
  const kind = site.kind ?? open(site);
  // Tags for single f32 occurrences are few, so only a site's first births get one.
  const takesOwnTag = site.isNarrow === true && wantsDetail(site);
  const sample = sampleOf(site, operands, boundary, note);
  site.count++;
  // One that only passed a NaN on makes a poor suspect.
  if (!state.latest || !operands.some(Number.isNaN)) {
    state.latest = site;
    state.latestSample = sample;
  }
  if (site.count === 1) {
    site.first = site.shown = sample;
    state.listener?.changed(site);
  } else {
    state.listener?.counted(site);
  }
  if (state.throwsAtBirth) {
    Object.assign(site, { status: "escaped", escapedBy: "stopped the program", shown: sample });
    state.listener?.changed(site);
    throw exactException({ kind, ...sample }, { boundary, operation: site.place.operation });
  }
  // Last, since a listener may use the cell too.
  recordForSlot(kind, sample.details, sample.context, takesOwnTag);
}

/** The tag that a number carries, or 0. */
export function tagOfNumber(value: number): number {
  const { wasm, float, words } = registry().core;
  float[0] = value;
  return wasm.tagOf64(words[0], words[1]);
}
