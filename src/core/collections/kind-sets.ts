// Gives each set of kinds a kind of its own. Its tag then tells them all, when the details are gone.
import { type Payload, payloadInCell, payloadOfNumber } from "../carriers/slots.js";
import { builtInKind } from "../exceptions/built-in.js";
import { UntaggedNaN } from "../exceptions/exception.js";
import type { Kind } from "../registry/occurrence.js";
import { registry } from "../registry/registry.js";
import { threadWide } from "../thread-wide.js";

/** A kind in a set. `undefined` is that of an untagged NaN. */
export type Member = Kind | undefined;

/** Tags are never given back, so sets have an allowance for life. Those that parsed text names have a small one. */
const ALLOWANCE = { own: 2 ** 20, guest: 2 ** 16 };
/** A set costs this much, and one more for each of its kinds. */
const SET_COST = 8;

export type Maker = keyof typeof ALLOWANCE;

const sets = /* @__PURE__ */ threadWide("kindSets", () => ({
  byName: new Map<string, Kind>(),
  own: 0,
  guest: 0,
}));
const unknownPayloads = /* @__PURE__ */ new WeakMap<Kind, Payload>();

const UNTAGGED: Kind = {
  name: "UntaggedNaN",
  exceptionClass: UntaggedNaN,
  message: "a NaN of unknown origin",
  capturesStack: false,
  lease: undefined,
  pinned: 0,
  shelf: undefined,
  stacksCaptured: 0,
};

/** The kinds that a tag stands for. The tracer's tag is no kind: it must change no result. */
export function membersOf(kind: Kind | undefined): readonly Member[] {
  return kind?.members ?? [kind?.isTraced ? undefined : kind];
}

/** A NaN that gives the kind and no more. */
export function unknownPayload(kind: Member): Payload {
  if (!kind) return payloadOfNumber(NaN);
  if (!unknownPayloads.has(kind)) {
    registry().recordUnknown(kind, false);
    unknownPayloads.set(kind, payloadInCell());
  }
  return unknownPayloads.get(kind) as Payload;
}

/** Past the allowance, a set names this in place of its other kinds. Nobody lists it, so nothing is skipped unseen. */
function tooManyKinds(): Kind {
  return builtInKind(
    "TooManyKinds",
    "this thread has met too many different sets of kinds to tell this one's",
  );
}

/** The kind for a set, in which only the first member's place counts. */
export function setOf(members: readonly Member[], maker: Maker, toException: Kind["toException"]): Kind {
  const [first, ...rest] = members.map((member) => (member ? unknownPayload(member).tag : 0));
  const guestName = `${first}+${rest.sort()}`;
  let set = sets.byName.get(guestName);
  if (set) return set;
  const isLastResort =
    members.length === 2 && sets[maker] > ALLOWANCE[maker] && members[1] === tooManyKinds();
  if (sets[maker] > ALLOWANCE[maker] && !isLastResort)
    return setOf([members[0], tooManyKinds()], maker, toException);
  sets[maker] += SET_COST + members.length;
  set = {
    ...(members[0] ?? UNTAGGED),
    members,
    guestName,
    lease: undefined,
    toException,
  };
  sets.byName.set(guestName, set);
  return set;
}
