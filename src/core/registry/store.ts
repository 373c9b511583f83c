// Decides which occurrences stay exact. A ring has the latest of all kinds. Those that leave it are saved while they
// are among the latest of their own kind, so that a flood hurts no other.
import { type Context, type Kind, type Lease, payloadKey, type Shelf } from "./occurrence.js";
import { Ring, type RingEntry } from "./ring.js";

const LATEST_PER_KIND = 1024;
const MAX_SAVED = 65_536;
/** Making room takes a pass over the kinds, so it makes room for many. */
const SAVED_AFTER_TRIM = 61_440;

export class Store {
  readonly ring: Ring;
  readonly #saved = new Map<number, RingEntry>();
  readonly #kinds: Kind[] = [];
  readonly #leases: ReadonlyMap<number, Lease>;
  readonly #perKind: number;

  constructor(capacity: number, leases: ReadonlyMap<number, Lease>) {
    this.ring = new Ring(capacity);
    this.#leases = leases;
    this.#perKind = Math.min(capacity, LATEST_PER_KIND);
  }

  #kindOf(tag: number): Kind {
    return (this.#leases.get(tag) as Lease).kind;
  }

  add(kind: Kind, tag: number, serial: number, details: unknown, context: Context | undefined): void {
    const { ring } = this;
    const shelf = kind.shelf ?? this.#openShelf(kind);
    // In a flood, a kind overwrites its own oldest, and no count changes.
    if (ring.leavingTag !== tag || shelf.inRing < this.#perKind) this.#makeRoom(shelf);
    ring.add(tag, serial, details, context);
  }

  #makeRoom(shelf: Shelf): void {
    const { ring } = this;
    const { leavingTag } = ring;
    if (++shelf.inRing + shelf.saved.length > this.#perKind && shelf.saved.length > 0)
      this.#dropOldest(shelf);
    if (leavingTag !== 0) {
      const loser = this.#kindOf(leavingTag).shelf as Shelf;
      if (--loser.inRing < this.#perKind) this.#save(loser, ring.leaving);
    }
  }

  #openShelf(kind: Kind): Shelf {
    kind.shelf = { inRing: 0, saved: [] };
    this.#kinds.push(kind);
    return kind.shelf;
  }

  #dropOldest(shelf: Shelf): void {
    this.#saved.delete(shelf.saved.shift() as number);
  }

  #save(shelf: Shelf, entry: RingEntry): void {
    const key = payloadKey(entry.tag, entry.serial);
    shelf.saved.push(key);
    if (this.#saved.set(key, entry).size <= MAX_SAVED) return;
    // The kinds that hold most give way.
    const isFull = (): boolean => this.#saved.size > SAVED_AFTER_TRIM;
    for (let level = this.#perKind; isFull(); level = Math.floor(level * 0.9))
      for (const kind of this.#kinds as { shelf: Shelf }[])
        while (kind.shelf.saved.length > level && isFull()) this.#dropOldest(kind.shelf);
  }

  find(tag: number, serial: number): RingEntry | undefined {
    return this.ring.find(tag, serial) ?? this.#saved.get(payloadKey(tag, serial));
  }

  /** The store that takes this one's place, with the newest of its entries or with none. */
  successor(capacity: number, keepsEntries: boolean): Store {
    const next = new Store(capacity, this.#leases);
    for (const kind of this.#kinds) kind.shelf = undefined;
    const entries = keepsEntries ? [...this.#saved.values(), ...this.ring.recent(Infinity).reverse()] : [];
    for (const { tag, serial, details, context } of entries)
      next.add(this.#kindOf(tag), tag, serial, details, context);
    return next;
  }
}
