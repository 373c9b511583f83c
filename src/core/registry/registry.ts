// Remembers deferred failures, so that a NaN's payload can lead back to its details.
import { type Core, core } from "../engine/core.js";
import { peekThreadWide, threadWide } from "../thread-wide.js";
import { Collected } from "./collected.js";
import {
  type Context,
  type Kind,
  type Lease,
  type Occurrence,
  payloadKey,
  type Retained,
} from "./occurrence.js";
import { starter } from "./reader.js";
import { Ring } from "./ring.js";
import { Store } from "./store.js";
import { Tags } from "./tags.js";

export const DEFAULT_CAPACITY = 65_536;
const PINNED_PER_KIND = 8;

/** Kinds that exist from the import on, and wait here until the WebAssembly core starts. */
const builtInKinds = /* @__PURE__ */ threadWide<Kind[]>("builtInKinds", () => []);

/** Maps payloads to occurrences. Numbers are never collected, so it keeps a bounded number of them. */
export class Registry {
  /** Recording leaves the new NaN in this core's cell. */
  readonly core: Core = core();
  readonly tags: Tags = new Tags(this.core.wasm);
  /** The latest kind defined under each name. */
  readonly kindsByName = new Map<string, Kind>();
  /** What `snan/json` has read, by `payloadKey`. It is kept apart, so that it evicts none of the thread's own. */
  readonly guests = new Map<number, Occurrence>();
  #store = new Store(DEFAULT_CAPACITY, this.tags.leases);
  /** The tracer's births, apart for the same reason. */
  #births: Ring | undefined;
  #collected = new Collected();
  /** The first occurrences of each kind, by tag and then serial: often the root of all the rest. */
  readonly #pinned = new Map<number, Map<number, Occurrence>>();

  constructor() {
    for (const kind of builtInKinds) this.register(kind);
  }

  /** Gives a kind its tag now, so that values and ledgers from other threads can name it. */
  register(kind: Kind): boolean {
    if (!this.tags.renew(kind)) return false;
    kind.namesake = this.kindsByName.get(kind.name);
    this.kindsByName.set(kind.name, kind);
    return true;
  }

  get capacity(): number {
    return this.#store.ring.capacity;
  }

  resize(capacity: number): void {
    if (capacity !== this.capacity) this.#store = this.#store.successor(capacity, true);
    this.#collected.trim(capacity);
  }

  clear(): void {
    this.#store = this.#store.successor(this.capacity, false);
    this.#births = undefined;
    this.#collected = new Collected();
    for (const tag of this.#pinned.keys()) (this.tags.leases.get(tag) as Lease).kind.pinned = 0;
    this.#pinned.clear();
    this.guests.clear();
  }

  /** Writes a new NaN to the cell, and returns its serial. That is 0 once every tag is spent. */
  #issueSerial(kind: Kind): number {
    let lease = kind.lease;
    if (lease === undefined || lease.issued === this.tags.serialsPerTag) {
      if (!this.tags.renew(kind)) {
        this.core.wasm.encode(lease?.tag ?? 0, 0);
        return 0;
      }
      lease = kind.lease as Lease;
    }
    return this.core.wasm.encodeOrdinal(lease.tag, lease.firstOrdinal + lease.issued++);
  }

  /** The same for an f32, which has no room for a serial. Returns its tag, or 0 when the kind gets no more. */
  #issueSlotTag(kind: Kind): number {
    const tag = this.tags.takeSlotTag(kind);
    this.core.wasm.encode(tag, 0);
    return tag;
  }

  /** Records an occurrence and writes its NaN to the cell. */
  record(kind: Kind, details: unknown, context: Context | undefined): void {
    const serial = this.#issueSerial(kind);
    if (serial !== 0) this.#retain(kind, (kind.lease as Lease).tag, serial, details, context);
  }

  recordNarrow(kind: Kind, details: unknown, context: Context | undefined): void {
    const tag = this.#issueSlotTag(kind);
    if (tag === 0) this.record(kind, details, context);
    else this.#retain(kind, tag, 0, details, context);
  }

  /** Writes a NaN that gives its kind and no more, as an evicted one does. */
  recordUnknown(kind: Kind, narrow: boolean): void {
    if (!narrow || this.#issueSlotTag(kind) === 0) this.#issueSerial(kind);
  }

  #retain(kind: Kind, tag: number, serial: number, details: unknown, context: Context | undefined): void {
    if (kind.members) return void this.#collected.add({ tag, serial, details, context }, this.capacity);
    if (kind.isTraced) {
      this.#births ??= new Ring(DEFAULT_CAPACITY);
      this.#births.add(tag, serial, details, context);
    } else this.#store.add(kind, tag, serial, details, context);
    if (kind.pinned < PINNED_PER_KIND) this.#pin(tag, serial, { kind, details, context });
  }

  #pin(tag: number, serial: number, occurrence: Occurrence): void {
    occurrence.kind.pinned++;
    this.#pinned.set(tag, (this.#pinned.get(tag) ?? new Map()).set(serial, occurrence));
  }

  /** The kind that a payload names, where that is certain. */
  kindOf(tag: number, serial: number): Kind | undefined {
    const lease = this.tags.leases.get(tag);
    if (lease?.isForSlot && serial !== 0) return undefined;
    return lease && (!lease.contested || this.tags.hasIssued(lease, serial)) ? lease.kind : undefined;
  }

  find(tag: number, serial: number): Occurrence | undefined {
    const lease = this.tags.leases.get(tag);
    const store = lease?.kind.members ? this.#collected : lease?.kind.isTraced ? this.#births : this.#store;
    const entry = lease && store?.find(tag, serial);
    if (!entry) return this.#pinned.get(tag)?.get(serial) ?? this.guests.get(payloadKey(tag, serial));
    return { kind: lease.kind, details: entry.details, context: entry.context };
  }

  #retained(tag: number, serial: number): Retained[] {
    const occurrence = this.find(tag, serial);
    return occurrence ? [{ ...occurrence, tag, serial }] : [];
  }

  /** The program's latest occurrences of any kind, newest first. */
  recent(limit: number): Retained[] {
    return this.#store.ring.recent(limit).flatMap(({ tag, serial }) => this.#retained(tag, serial));
  }

  /** The latest retained occurrences under one tag, newest first. */
  recentWithTag(tag: number, limit: number): Retained[] {
    const { firstOrdinal, issued } = this.tags.leases.get(tag) as Lease;
    return Array.from({ length: Math.min(limit, issued) }, (_, age) =>
      this.#retained(tag, this.core.wasm.serialAt(firstOrdinal + issued - 1 - age)),
    ).flat();
  }
}

let instance: Registry | undefined;

export function registerBuiltIn(kind: Kind): void {
  const started = peekThreadWide<Registry>("registry");
  if (started) started.register(kind);
  else builtInKinds.push(kind);
  starter.start ??= registry;
}

export function registry(): Registry {
  instance ??= threadWide("registry", () => new Registry());
  return instance;
}
