// Keeps rewritten modules on disk, for every host, so that a later run need not parse them again.
import type { Module } from "../../rewrite/locator.js";
import { type Cache, cacheKey } from "./cache.js";

type Input = Pick<Module, "code" | "file" | "readSource" | "tracesSource">;

interface Outcome {
  /** `undefined` where the module stays as it is. */
  readonly code: string | undefined;
  /** Why it was left untraced. */
  readonly reason?: string;
}

interface Stored {
  readonly facts: object;
  /** What the rewriter asked about other files, with the answers. An entry holds while they are the same. */
  readonly read: [file: string, digest: string][];
  readonly traced: [file: string, isTraced: boolean][];
}

const digestOf = (text: string | undefined): string => (text === undefined ? "" : cacheKey(text));

function stillHolds({ read, traced }: Stored, input: Input): boolean {
  return (
    read.every(([file, digest]) => digestOf(input.readSource?.(file)) === digest) &&
    traced.every(([file, isTraced]) => input.tracesSource?.(file) === isTraced)
  );
}

/** `options` are all else that the outcome depends on. Code from the cache comes as the bytes that were read. */
export function throughCache<Given extends Input, Result extends Outcome>(
  cache: Cache | undefined,
  input: Given,
  options: readonly string[],
  rewrite: (input: Given) => Result,
): Omit<Result, "code"> & { readonly code: string | Buffer | undefined } {
  // UTF-8 cannot hold a lone surrogate.
  if (!cache || !(input.code as string & { isWellFormed(): boolean }).isWellFormed()) return rewrite(input);
  const key = cacheKey(input.file, ...options, input.code);
  const entry = cache.read<Stored>(key);
  if (entry && stillHolds(entry.facts, input))
    return { ...(entry.facts.facts as Result), code: entry.body.length > 0 ? entry.body : undefined };

  const [read, traced] = [new Map<string, string>(), new Map<string, boolean>()];
  const { readSource, tracesSource } = input;
  const outcome = rewrite({
    ...input,
    readSource(file: string) {
      const text = readSource?.(file);
      read.set(file, digestOf(text));
      return text;
    },
    tracesSource: tracesSource && ((file: string) => traced.set(file, tracesSource(file)).get(file) === true),
  });
  const { code, ...facts } = outcome;
  // A failure may be this run's alone, as when the stack was nearly full.
  if (!outcome.reason || code)
    cache.write(key, { facts, read: [...read], traced: [...traced] }, Buffer.from(code ?? ""));
  return outcome;
}
