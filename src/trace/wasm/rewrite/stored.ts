// Packs and unpacks a rewritten module, so that a host can cache it between runs.
import type { Arithmetic } from "../binary/instructions.js";
import type { ModuleInfo } from "../binary/module.js";
import { type CodeSite, rewriteModule } from "./rewrite.js";

export interface StoredSites {
  readonly operations: readonly Arithmetic[];
  /** Four for each site: its function, that body's offset, its own offset, and an index into `operations`. */
  readonly numbers: readonly number[];
}

export interface Stored {
  /** Empty where there are no sites, and so no change. */
  readonly bytes: Uint8Array<ArrayBuffer>;
  readonly sites: StoredSites;
}

/** Gives what it has for these bytes, or else calls `rewrite` and keeps the result. */
export type Store = (original: Uint8Array, rewrite: () => Stored) => Stored;

type Rewritten = ReturnType<typeof rewriteModule>;

function packed({ bytes, sites }: Rewritten): Stored {
  const operations = [...new Set(sites.map((site) => site.arithmetic))];
  const numbers = sites.flatMap(({ functionIndex, bodyOffset, offset, arithmetic }) => [
    functionIndex,
    bodyOffset,
    offset,
    operations.indexOf(arithmetic),
  ]);
  return { bytes: sites.length > 0 ? bytes : new Uint8Array(), sites: { operations, numbers } };
}

export function rewriteThrough(store: Store, original: Uint8Array<ArrayBuffer>, info: ModuleInfo): Rewritten {
  const stored = store(original, () => packed(rewriteModule(original, info)));
  const { operations, numbers } = stored.sites;
  const sites: CodeSite[] = [];
  for (let i = 0; i < numbers.length; i += 4) {
    const arithmetic = operations[numbers[i + 3]];
    sites.push({ functionIndex: numbers[i], bodyOffset: numbers[i + 1], offset: numbers[i + 2], arithmetic });
  }
  return { bytes: sites.length > 0 ? stored.bytes : original, sites };
}
