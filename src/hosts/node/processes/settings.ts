// Defines the settings that all threads and processes of a traced run share.

import { randomUUID } from "node:crypto";
import { existsSync, realpathSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, dirname, join, resolve } from "node:path";
import { environment } from "./commonjs.js";

/** What every traced thread and child process of one run shares. */
export interface Settings {
  /** The folder in which each thread leaves its findings for the one that reports. */
  readonly journal: string;
  /** A page shows this with its report. */
  readonly secret: string;
  /** What relative `exclude` globs are relative to. */
  readonly root: string;
  readonly exclude: readonly string[];
  readonly throwAtBirth: boolean;
  /** Throw at a use or an escape in the user's own files. */
  readonly trap: boolean;
  readonly wasm: boolean;
  readonly cache: boolean;
  /** The file, which need not exist, and the folder that the paths of version 1 may start from. */
  readonly baseline: { readonly file: string; readonly root: string };
}

const BASELINE_NAME = "snan-baseline.json";

/** From this folder up to its repository's root. Outside a repository, it is this folder alone. */
export function foldersInRepository(start: string): string[] {
  const folders = [start];
  for (let folder = start; !existsSync(join(folder, ".git")); folders.push(folder)) {
    if (folder === dirname(folder)) return [start];
    folder = dirname(folder);
  }
  return folders;
}

export function baselineAt(named?: string): Settings["baseline"] {
  const here = process.cwd();
  if (named === undefined) {
    const root = foldersInRepository(here).find((folder) => existsSync(join(folder, BASELINE_NAME))) ?? here;
    return { file: join(root, BASELINE_NAME), root };
  }
  // Node knows each file by its real path.
  const folder = dirname(resolve(named));
  return {
    file: existsSync(folder) ? join(realpathSync(folder), basename(resolve(named))) : resolve(named),
    root: here,
  };
}

/** Those of the run that this thread is a part of. */
export function enclosingSettings(): Settings | undefined {
  const text = environment.currentSettings();
  return text === undefined ? undefined : JSON.parse(text);
}

export function newSettings(choices: Partial<Settings> = {}): Settings {
  const journal = resolve(tmpdir(), `snan-${randomUUID()}`);
  return {
    journal,
    secret: randomUUID(),
    root: process.cwd(),
    exclude: [],
    throwAtBirth: false,
    trap: false,
    wasm: true,
    cache: true,
    baseline: baselineAt(),
    ...choices,
  };
}
