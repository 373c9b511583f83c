// Says which kind an exception is of, in a form that travels, and finds that kind again. A name is not enough,
// since two kinds may share one. Where the kind cannot be known there is none, and the caller makes a stand-in.
import { createKind } from "../../core/exceptions/define.js";
import { kindsByClass } from "../../core/exceptions/exception.js";
import { leadOf } from "../../core/exceptions/resolve.js";
import type { Kind } from "../../core/registry/occurrence.js";
import { registry } from "../../core/registry/registry.js";
import { hashName, randomBelow } from "../../core/registry/tags.js";
import { peekThreadWide, threadWide } from "../../core/thread-wide.js";

export interface KindIdentity {
  name: string;
  /** What can be said of it without details. */
  message?: string;
  /** `"built-in"`, or a hash of its message or of the source of its message function. Earlier releases wrote none. */
  id?: string;
  /** Where its thread defined the name more than once: a token of that thread, a dot, and which definition it is. */
  twin?: string;
}

const BUILT_IN = "built-in";

const standsFor = threadWide("standInIdentities", () => new WeakMap<Kind, KindIdentity>());
const ids = new WeakMap<Kind, string>();

const threadToken = (): string =>
  threadWide("threadToken", () => `${randomBelow(2 ** 32).toString(36)}${randomBelow(2 ** 32).toString(36)}`);

const isBuiltIn = (kind: Kind): boolean => peekThreadWide(kind.name) === kind;

function idOf(kind: Kind): string {
  const { message } = kind;
  if (!ids.has(kind)) {
    const text = typeof message === "string" ? message : Function.prototype.toString.call(message);
    ids.set(kind, isBuiltIn(kind) ? BUILT_IN : hashName(text, 0).toString(36));
  }
  return ids.get(kind) as string;
}

/** The kinds of that name here, in the order of their definition. */
function kindsNamed(name: string): Kind[] {
  const kinds: Kind[] = [];
  for (let kind = registry().kindsByName.get(name); kind; kind = kind.namesake) kinds.push(kind);
  return kinds.reverse();
}

export function identityOf(kind: Kind): KindIdentity {
  const foreign = standsFor.get(kind);
  if (foreign) return foreign;
  // Each of the tracer's sites is a kind, and they share one class.
  const defined = kindsByClass.get(kind.exceptionClass) ?? kind;
  const { name } = defined;
  const message = leadOf(kind);
  const twins = kindsNamed(name).filter((one) => !isBuiltIn(one));
  const position = twins.length > 1 ? twins.indexOf(defined) : -1;
  return {
    name,
    ...(message !== undefined && { message }),
    id: idOf(defined),
    ...(position >= 0 && { twin: `${threadToken()}.${position}` }),
  };
}

const only = (kinds: Kind[]): Kind | undefined => (kinds.length === 1 ? kinds[0] : undefined);

/** The kind that is defined here, where that is certain. */
export function definedKind({ name, message, id, twin }: KindIdentity): Kind | undefined {
  const all = kindsNamed(name);
  const users = all.filter((kind) => !isBuiltIn(kind));
  if (id === BUILT_IN) return all.find(isBuiltIn);
  if (id === undefined) {
    // Of the built-in kinds, only the tracer's is written with a message that is not its own.
    const fallback = users.length > 0 ? only(users) : all.find((kind) => kind.name === "TracedNaN");
    const alike = all.filter((kind) => leadOf(kind) === message);
    return alike.length > 0 ? only(alike) : fallback;
  }
  const [token, position] = twin?.split(".") ?? [];
  if (token === threadToken()) return users[Number(position)];
  const alike = users.filter((kind) => idOf(kind) === id);
  // A name that each side defined once is one kind, even if its message has been reworded or minified.
  return only(alike.length > 0 || twin !== undefined ? alike : users);
}

/** What a stand-in keeps of an identity. Without the token, one serves all the workers of a pool. */
export function standInIdentity({ name, message, id, twin }: KindIdentity): KindIdentity {
  const fields = Object.entries({ name, message, id, twin: twin?.replace(/^[^.]*/, "") });
  return Object.fromEntries(fields.filter(([, value]) => value !== undefined)) as unknown as KindIdentity;
}

/** A kind for exceptions whose own is not defined here. They are written again as what they were. */
export function createStandIn(identity: KindIdentity): Kind {
  // Without a message of its own it needs none: each exact occurrence brings its wording.
  const kind = createKind(identity.name, identity.message ?? (() => ""), false);
  standsFor.set(kind, identity);
  return kind;
}

export function isIdentity(value: unknown): value is KindIdentity {
  const { name, message, id, twin } = (value ?? {}) as KindIdentity;
  return [name, message ?? "", id ?? "", twin ?? ""].every((field) => typeof field === "string");
}
