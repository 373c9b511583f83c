// Finds what `snan run NAME` means: a script for this Node, or a program.
import { spawn } from "node:child_process";
import { accessSync, constants, statSync } from "node:fs";
import { createRequire } from "node:module";
import { delimiter, dirname, join, resolve, win32 } from "node:path";
import { launch } from "../../hosts/node/processes/commonjs.js";
import { UsageError } from "../usage.js";

export interface Program {
  readonly file: string;
  readonly args: readonly string[];
}

const SCRIPT_EXTENSION = /\.[cm]?[jt]sx?$/;
const isWindows = process.platform === "win32";
const DEFAULT_PATHEXT = ".COM;.EXE;.BAT;.CMD";

/** Windows runs a `.cmd` file through a shell, for which cross-spawn escapes the arguments. */
export const spawnProgram: typeof spawn = isWindows ? createRequire(import.meta.url)("cross-spawn") : spawn;

/** The files that a command's name may mean on Windows, in order. */
export function windowsNames(name: string, pathExt: string | undefined): string[] {
  const endings = (pathExt || DEFAULT_PATHEXT).toLowerCase().split(";").filter(Boolean);
  return [...(win32.extname(name) ? [name] : []), ...endings.map((ending) => name + ending)];
}

function isExecutable(file: string): boolean {
  try {
    accessSync(file, constants.X_OK);
    return statSync(file).isFile();
  } catch {
    return false;
  }
}

function findProgram(name: string, folders: readonly string[]): string | undefined {
  const names = isWindows ? windowsNames(name, process.env.PATHEXT) : [name];
  return folders.flatMap((folder) => names.map((file) => resolve(folder, file))).find(isExecutable);
}

function packageBins(folder: string): string[] {
  const parent = dirname(folder);
  return [join(folder, "node_modules", ".bin"), ...(parent === folder ? [] : packageBins(parent))];
}

/** As Node finds it, so the extension may be left out. */
export function findScript(name: string): string | undefined {
  try {
    return createRequire(import.meta.url).resolve(resolve(name));
  } catch {
    return undefined;
  }
}

function isForNode(file: string): boolean {
  if (SCRIPT_EXTENSION.test(file)) return true;
  const head = launch.headOf(file);
  const interpreter = launch.interpreterOf(head);
  return interpreter ? interpreter === "node" : !head.includes("\0") && !/\.(json|sh|cmd|bat)$/i.test(file);
}

function asProgram(file: string, args: readonly string[], path: readonly string[]): Program {
  // What the system would do, except that Node can now be given a flag.
  const node =
    /^#! ?\/usr\/bin\/env node\r?\n/.test(launch.headOf(file)) &&
    (findProgram("node", path) ?? process.execPath);
  return node ? { file: node, args: [file, ...args] } : { file, args };
}

export function resolveCommand([name, ...args]: readonly string[]): Program {
  if (!name) throw new UsageError("run needs a script or a command; see snan run --help");
  const script = findScript(name);
  const withThisNode = { file: process.execPath, args: [...process.execArgv, "--", name, ...args] };
  if (script && isForNode(script)) return withThisNode;

  const path = (process.env.PATH ?? "").split(delimiter).filter(Boolean);
  const isPath = /[\\/]/.test(name);
  const file = findProgram(name, isPath ? ["."] : [...packageBins(process.cwd()), ...path, "."]);
  if (file) return asProgram(file, args, path);
  if (script?.endsWith(".json")) return withThisNode;
  if (script) throw new UsageError(`cannot run ${name}: it is not JavaScript, and not executable`);
  if (isPath || SCRIPT_EXTENSION.test(name)) throw new UsageError(`cannot find the script ${name}`);
  const hint = /\s/.test(name) ? "; give a command and its arguments as separate words" : "";
  throw new UsageError(
    `cannot find the script ${name}, nor such a command in node_modules/.bin or on the PATH${hint}`,
  );
}
