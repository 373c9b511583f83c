// Defines the settings that all threads and processes of a traced run share.
import { randomUUID } from "node:crypto";
import { tmpdir } from "node:os";
import { resolve } from "node:path";
import { environment } from "./commonjs.js";

/** What every traced thread and child process of one run shares. */
export interface Settings {
  /** The folder in which each thread leaves its findings for the one that reports. */
  readonly journal: string;
  /** What relative `exclude` globs are relative to. */
  readonly root: string;
  readonly exclude: readonly string[];
  readonly throwAtBirth: boolean;
  /** Throw at a use or an escape in the user's own files. */
  readonly trap: boolean;
  readonly wasm: boolean;
  readonly cache: boolean;
  /** The file, which need not exist, and the folder that the paths in it start from. */
  readonly baseline: { readonly file: string; readonly root: string };
}

export function baselineAt(file = "snan-baseline.json"): Settings["baseline"] {
  return { file: resolve(file), root: process.cwd() };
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
