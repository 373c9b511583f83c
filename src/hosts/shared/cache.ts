// Rewritten code, kept between runs. An entry is a file: a checksum, a line of JSON, and a body.
// Whatever goes wrong here is a miss, never an error.
import { createHash, randomUUID } from "node:crypto";
import fs from "node:fs";
import { homedir } from "node:os";
import { dirname, join } from "node:path";
import { BUILD } from "../../generated/build.js";

// Taken now, since the program may mock them.
const { accessSync, appendFileSync, constants, existsSync, mkdirSync, readdirSync } = fs;
const { readFileSync, renameSync, rmSync, statSync, writeFileSync } = fs;
const { parse, stringify } = JSON;

const MAX_BYTES = 256 * 2 ** 20;
const BLOCK = 4096;
const CHECKSUM_LENGTH = 40;
/** Gains a byte for each block written. Appending is atomic, so its size counts for all processes. */
const USAGE = "usage";
const ENTRY_OR_DRAFT = /^[0-9a-f]{40}(\.|$)/;

export interface CacheEntry<Facts> {
  readonly facts: Facts;
  readonly body: Buffer;
}

const blocksOf = (size: number): number => Math.ceil(size / BLOCK);
const checksum = (key: string, bytes: Uint8Array): string =>
  createHash("sha1").update(key).update(bytes).digest("hex");

export function cacheKey(...parts: readonly (string | Uint8Array)[]): string {
  const hash = createHash("sha256").update(BUILD);
  for (const part of parts) hash.update(`\n${part.length}\n`).update(part);
  return hash.digest("hex").slice(0, 40);
}

function isWritable(folder: string): boolean {
  try {
    accessSync(folder, constants.W_OK);
    return true;
  } catch {
    return false;
  }
}

function userCacheFolder(): string {
  const { XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  if (process.platform === "win32" && LOCALAPPDATA) return LOCALAPPDATA;
  return XDG_CACHE_HOME || join(homedir(), process.platform === "darwin" ? "Library/Caches" : ".cache");
}

function cacheFolder(root: string): string {
  for (let folder = root; ; folder = dirname(folder)) {
    const packages = join(folder, "node_modules");
    if (isWritable(packages)) return join(packages, ".cache", "snan");
    const isProject = existsSync(packages) || existsSync(join(folder, ".git"));
    if (isProject || folder === dirname(folder)) return join(userCacheFolder(), "snan");
  }
}

export class Cache {
  #isReadOnly = false;

  constructor(
    private readonly folder: string,
    private readonly maxBytes: number = MAX_BYTES,
  ) {}

  read<Facts>(key: string): CacheEntry<Facts> | undefined {
    try {
      const bytes = readFileSync(join(this.folder, key));
      const content = bytes.subarray(CHECKSUM_LENGTH);
      if (bytes.toString("latin1", 0, CHECKSUM_LENGTH) !== checksum(key, content)) return undefined;
      const end = content.indexOf("\n");
      return { facts: parse(content.toString("utf8", 0, end)), body: content.subarray(end + 1) };
    } catch {
      return undefined;
    }
  }

  /** By renaming, so that a reader sees a whole entry or none. */
  write(key: string, facts: unknown, body: Uint8Array): void {
    if (this.#isReadOnly || body.length > this.maxBytes / 2) return;
    const content = Buffer.concat([Buffer.from(`${stringify(facts)}\n`), body]);
    const draft = join(this.folder, `${key}.${randomUUID()}`);
    const usage = join(this.folder, USAGE);
    try {
      // Other tools, and other users, share the folder above.
      mkdirSync(dirname(this.folder), { recursive: true });
      mkdirSync(this.folder, { recursive: true, mode: 0o700 });
      // Counted first, so that a draft left by a killed process is pruned in its turn.
      appendFileSync(usage, ".".repeat(blocksOf(CHECKSUM_LENGTH + content.length)));
      writeFileSync(draft, Buffer.concat([Buffer.from(checksum(key, content)), content]), { mode: 0o600 });
      renameSync(draft, join(this.folder, key));
      if (statSync(usage).size > blocksOf(this.maxBytes)) this.#prune();
    } catch (error) {
      // Another run may have pruned the draft, or removed the folder.
      this.#isReadOnly = (error as NodeJS.ErrnoException).code !== "ENOENT";
      if (isWritable(draft) && isWritable(this.folder)) rmSync(draft, { force: true });
    }
  }

  /** Keeps the entries most lately used, up to half the limit. */
  #prune(): void {
    const entries = readdirSync(this.folder).flatMap((name) => {
      const path = join(this.folder, name);
      const stats = ENTRY_OR_DRAFT.test(name) && statSync(path, { throwIfNoEntry: false });
      return stats
        ? { path, blocks: blocksOf(stats.size), time: Math.max(stats.atimeMs, stats.mtimeMs) }
        : [];
    });
    let kept = 0;
    for (const { path, blocks } of entries.sort((a, b) => b.time - a.time)) {
      if (kept + blocks <= blocksOf(this.maxBytes) / 2) kept += blocks;
      else rmSync(path, { force: true });
    }
    writeFileSync(join(this.folder, USAGE), ".".repeat(kept));
  }
}

export function openCache(root: string): Cache | undefined {
  try {
    return new Cache(cacheFolder(root));
  } catch {
    // A user may have no home folder.
    return undefined;
  }
}
