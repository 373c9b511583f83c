// Counts NaNs by payload, in bounded memory.
import { Digest } from "../../array/ledger/digest.js";
import { type Carried, type LedgerKind, type OpenLedger, payloadKey } from "../../array/ledger/format.js";
import { fieldWidths } from "../../bits/format.js";
import { core } from "../../core/engine/core.js";
import type { ElementType } from "./layout.js";

/** Payloads met after so many others are only counted, unless the ledger has their story. */
const MAX_GROUPS = 1000;
const POSITIONS_KEPT = 5;

export interface Group {
  /** Of its first member. */
  readonly bits: bigint;
  count: number;
  signalling: number;
  readonly positions: number[];
  /** In a complex array: which part is the NaN, at each of the positions. */
  readonly parts: ("real" | "imaginary" | "both")[];
  /** In a complex array: the position of its latest member. */
  last: number;
  readonly entry: Carried | undefined;
  readonly kind: LedgerKind | undefined;
}

export class Tally {
  readonly groups = new Map<number, Group>();
  /** With a ledger: the count for each kind, grouped or not. */
  readonly kinds = new Map<string, number>();
  readonly digest = new Digest();
  total = 0;
  ungrouped = 0;
  #last = -1;
  #lastUngrouped = -1;
  readonly #wasm = core().wasm;
  /** In the word that holds the top of the fraction. */
  readonly #quietBit: number;

  constructor(
    private readonly type: ElementType,
    private readonly isComplex: boolean,
    private readonly ledger: OpenLedger | undefined,
  ) {
    this.#quietBit = 1 << ((fieldWidths(type).fraction - 1) % 32);
  }

  /** `index` counts floats. A complex value counts once, but joins two groups if its payloads differ. */
  add(index: number, low: number, high: number): void {
    const position = this.isComplex ? Math.floor(index / 2) : index;
    const isWide = this.type === "f64";
    const top = isWide ? high : low;
    const payload = isWide ? (high & (this.#quietBit - 1)) * 2 ** 32 + low : low & (this.#quietBit - 1);
    let entry: Carried | undefined;
    let kind: LedgerKind | undefined;
    if (this.ledger) {
      const tag = isWide ? this.#wasm.tagOf64(low, high) : this.#wasm.tagOf32(low);
      const serial = isWide ? this.#wasm.serialOf(low) : 0;
      this.digest.payload(index, tag, serial);
      entry = this.ledger.entries.get(payloadKey(tag, serial));
      kind = entry?.kind ?? this.ledger.kindsByTag.get(tag);
      if (kind) this.kinds.set(kind.name, (this.kinds.get(kind.name) ?? 0) + 1);
    }
    if (this.isComplex) {
      if (position !== this.#last) this.total++;
      this.#last = position;
    } else this.total++;
    let group = this.groups.get(payload);
    if (!group && (entry || this.groups.size < MAX_GROUPS)) {
      group = {
        bits: (BigInt(high) << 32n) | BigInt(low),
        count: 0,
        signalling: 0,
        positions: [],
        parts: [],
        last: -1,
        entry,
        kind,
      };
      this.groups.set(payload, group);
    }
    if (!group) {
      if (this.isComplex) {
        if (position !== this.#lastUngrouped) this.ungrouped++;
        this.#lastUngrouped = position;
      } else this.ungrouped++;
      return;
    }
    if (this.isComplex && group.last === position) {
      if (group.count <= POSITIONS_KEPT) group.parts[group.count - 1] = "both";
      return;
    }
    if (this.isComplex) group.last = position;
    if (group.count++ < POSITIONS_KEPT) {
      group.positions.push(position);
      if (this.isComplex) group.parts.push(index % 2 ? "imaginary" : "real");
    }
    if ((top & this.#quietBit) === 0) group.signalling++;
  }
}
