// Reads the package.json files above a file. It loads no parser, since every file of a program asks.
import fs from "node:fs";
import { dirname, isAbsolute, join } from "node:path";
import { asPath } from "../../rewrite/file-names.js";
import { SNAN_FOLDER } from "./folder.js";

// Taken now, since a test may mock `node:fs`.
const { readFileSync, statSync } = fs;

export interface Manifest {
  readonly path: string;
  readonly type?: unknown;
  readonly snan?: unknown;
  /** Why a file that names snan is no JSON. */
  readonly fault?: string;
  /** Why it could not be read. Under a sandbox, it may not even exist. */
  readonly denial?: string;
}

const parsed = new Map<string, { readonly text: string; readonly manifest: Manifest }>();

function parse(text: string, path: string): Manifest {
  try {
    const { type, snan } = JSON.parse(text.replace(/^\ufeff/, "")) ?? {};
    return { path, type, snan };
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    return { path, fault: /"snan"\s*:\s*\{/.test(text) ? error.message : undefined };
  }
}

/** It is read each time, since a dev server outlives an edit. */
function manifestIn(folder: string): Manifest[] {
  const path = join(folder, "package.json");
  let text: string;
  try {
    if (!statSync(path, { throwIfNoEntry: false })?.isFile()) return [];
    text = readFileSync(path, "utf8");
  } catch (error) {
    const { code, name } = error as NodeJS.ErrnoException;
    if (code === undefined && name !== "NotCapable") throw error;
    return code === "ENOTDIR" ? [] : [{ path, denial: code ?? name }];
  }
  const known = parsed.get(path);
  const manifest = known?.text === text ? known.manifest : parse(text, path);
  parsed.set(path, { text, manifest });
  return [manifest];
}

export function isInPackages(file: string): boolean {
  return /(^|[\\/])node_modules[\\/]/.test(file);
}

/** A sandbox forbids the folders above a project too. A workspace's root is the folder that snan is installed in. */
function mayHoldSetting({ path }: Manifest, nearer: readonly Manifest[]): boolean {
  return nearer.length === 0 || asPath(SNAN_FOLDER).startsWith(join(dirname(path), "node_modules"));
}

/** The nearest comes first. A file under `node_modules` has none. */
export function manifestsAbove(file: string): Manifest[] {
  if (!isAbsolute(file) || isInPackages(file)) return [];
  const found: Manifest[] = [];
  for (let below = file, folder = dirname(file); folder !== below; below = folder, folder = dirname(folder))
    found.push(...manifestIn(folder).filter((one) => !one.denial || mayHoldSetting(one, found)));
  return found;
}

/** All that the settings above a file say, for a cache's key. It is empty where there are none. */
export function settingsText(file: string): string {
  const manifests = manifestsAbove(file);
  return manifests.some(({ snan, fault, denial }) => snan !== undefined || fault || denial)
    ? JSON.stringify(manifests)
    : "";
}

/** The files that a bundler must watch, to notice a change of the settings. */
export function settingsFiles(file: string): string[] {
  return manifestsAbove(file).map(({ path }) => path);
}
