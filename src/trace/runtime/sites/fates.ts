// Takes each test, use or escape of a NaN, and records it at the site that the NaN's tag names.

import { payloadOfBits } from "../../../core/carriers/slots.js";
import { payloadException } from "../../../core/exceptions/resolve.js";
import type { Boundary } from "../../../core/exceptions/stack.js";
import type { Kind } from "../../../core/registry/occurrence.js";
import { type Registry, registry } from "../../../core/registry/registry.js";
import type { Worded } from "../../model/events.js";
import { fateOf } from "../../model/events.js";
import { isUsersSpot } from "../../model/owners.js";
import type { Sample } from "../findings.js";
import { findings, touch } from "../findings.js";
import { host } from "../host.js";
import { isUsersSite } from "./births.js";
import { noteTest } from "./checks.js";
import { withRefusal } from "./errors.js";
import type { Circumstances, Event, Happening } from "./events.js";
import { noteEscape } from "./expectations.js";
import { foreignBits } from "./foreign-bits.js";
import { guess, noteStray } from "./guesses.js";
import { rememberAsText } from "./latest-text.js";
import { siteOfException } from "./own-exceptions.js";
import { noteRunningTest } from "./tests.js";
import { aboutToThrow } from "./thrown.js";
import { addUse, isWorthPlacing, takeBack, useOf, withCaller } from "./uses.js";

export type { Event };

let isBusy = false;
let isMuted = false;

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

/** Returns whether `--trap` should throw. */
function noteTagged(owner: Registry, kind: Kind, tag: number, serial: number, happening: Happening): boolean {
  const { event, onSite, isGuess } = happening;
  const traced = findings.sitesByKind.get(kind);
  if (event.scope) {
    const owned = traced ?? siteOfException(owner, kind, tag, serial);
    if (event.kind === "tested") {
      // An optimiser may compare first and test afterwards.
      owned.guards = (owned.guards ?? new Set()).add(event.scope);
      takeBack(owned, ({ scope }) => scope === event.scope);
    }
    if (owned.guards?.has(event.scope)) return false;
  }
  if (event.kind === "tested") {
    if (traced) noteTest(traced, happening);
    return false;
  }
  const site = traced ?? siteOfException(owner, kind, tag, serial);
  touch(site);
  onSite?.(site, isGuess === true);
  if (!isGuess) noteRunningTest(site, true);
  const isEscape = fateOf(event as Worded) === "escaped";
  if (isEscape) noteEscape(site, serial);
  const needsCaller = isEscape && !isUsersSite(site) && !(event.at && isUsersSpot(event.at));
  const mayTrap =
    host.traps && !isGuess && !event.scope && !event.isFatal && (!event.at || isUsersSpot(event.at));
  const placed =
    isWorthPlacing(site.eventCounts, event, needsCaller || !event.at) || mayTrap
      ? useOf(happening)
      : undefined;
  const use = placed && withRefusal(needsCaller ? withCaller(placed, happening) : placed, site, happening);
  if (use) addUse(site, use, traced ? (registry().find(tag, serial) as Sample | undefined) : site.first);
  host.listener?.counted(site);
  return Boolean(mayTrap && use && isUsersSpot(use) && host.traps?.(use, site));
}

/** A copy of snan in another realm, as under Jest, has a registry of its own. */
function ownerOf(tag: number, serial: number): Registry | undefined {
  return registry().kindOf(tag, serial)
    ? registry()
    : host.otherRegistries?.().find((other) => other.kindOf(tag, serial));
}

/** Takes the NaN that is in the core's cell. */
function noteCell(event: Event, boundary: Boundary, circumstances: Circumstances | undefined): void {
  if (isMuted || isBusy) {
    isMuted = false;
    return;
  }
  const { wasm, words, bits } = registry().core;
  const [tag, serial] = [wasm.tagOf64(words[0], words[1]), wasm.serialOf(words[0])];
  const pattern = host.traps || tag === 0 ? bits[0] : 0n;
  const owner = tag === 0 ? undefined : ownerOf(tag, serial);
  const kind = owner?.kindOf(tag, serial);
  const happening = { event, boundary, ...circumstances };
  if (event.kind === "text" && kind) rememberAsText();
  if (host.onText && (event.kind === "text" || event.kind === "formatted")) {
    findings.texts[0]++;
    host.onText(happening);
  }
  let traps = false;
  // Reading a stack or a message runs the program's code, which may use a NaN too.
  isBusy = true;
  try {
    if (owner && kind) traps = noteTagged(owner, kind, tag, serial, happening);
    else if (tag === 0) guess(happening, foreignBits(pattern));
    else if (event.kind !== "tested" && !event.scope) noteStray(tag, happening);
  } finally {
    isBusy = false;
  }
  if (traps) throw aboutToThrow(payloadException(payloadOfBits(pattern, false), { boundary }));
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
