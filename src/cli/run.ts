// The program runs as a child, so that the report appears however it ends.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { constants as access, accessSync, existsSync, statSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { constants } from "node:os";
import { dirname, resolve } from "node:path";
import { isatty } from "node:tty";
import { parseArgs } from "node:util";
import { readJournals, removeJournals } from "../hosts/node/journal.js";
import { withPreload } from "../hosts/node/preload.js";
import { nodeReport } from "../hosts/node/report.js";
import { newSettings, SETTINGS_VARIABLE, type Settings } from "../hosts/node/settings.js";
import { writeToStderr } from "../hosts/node/stderr.js";
import { toOrigins } from "../trace/runtime/records.js";
import { parseOptions, UsageError } from "./usage.js";

export const HELP = `Usage: snan run [options] script [args...]

Runs a script with Node, then reports on stderr where each NaN was born.

  --json FILE      also write the births to FILE
  --throw          throw at the first birth
  --exclude GLOB   leave these files or folders untraced; may be repeated
  --no-wasm        leave WebAssembly untraced
`;

const OPTIONS = {
  json: { type: "string" },
  throw: { type: "boolean" },
  exclude: { type: "string", multiple: true },
  "no-wasm": { type: "boolean" },
} as const;

const SIGNALS: readonly NodeJS.Signals[] = ["SIGINT", "SIGQUIT", "SIGTERM", "SIGHUP", "SIGUSR1", "SIGUSR2"];

/** Options end at the script; the rest is the script's own. */
function splitArguments(args: string[]): [own: string[], script: string[]] {
  const { tokens } = parseArgs({ args, options: OPTIONS, strict: false, tokens: true });
  const at = tokens.find(({ kind }) => kind === "positional")?.index ?? args.length;
  return [args.slice(0, at), args.slice(at)];
}

function assertRunnable(script: string | undefined): void {
  if (script === undefined) throw new UsageError("run needs a script; see snan run --help");
  try {
    createRequire(import.meta.url).resolve(resolve(script));
  } catch {
    throw new UsageError(`cannot find the script ${script}`);
  }
}

/** Checked first, so that a long run is not lost to a typing error. */
function assertWritable(file: string, script: string): void {
  if (resolve(file) === resolve(script)) throw new UsageError("--json would overwrite the script");
  if (existsSync(file) && statSync(file).isDirectory())
    throw new UsageError(`--json needs a file, but ${file} is a folder`);
  try {
    accessSync(existsSync(file) ? file : dirname(resolve(file)), access.W_OK);
  } catch (error) {
    throw new UsageError(`cannot write ${file}: ${(error as Error).message}`);
  }
}

async function runChild(
  script: string[],
  settings: Settings,
): Promise<[number | null, NodeJS.Signals | null]> {
  const child = spawn(process.execPath, [...withPreload(process.execArgv), "--", ...script], {
    stdio: "inherit",
    env: { ...process.env, [SETTINGS_VARIABLE]: JSON.stringify(settings) },
  });
  // A terminal sends its keys' signals to the child as well, and a second Ctrl-C often means "quit at once".
  const isFromKeys = (signal: NodeJS.Signals): boolean =>
    isatty(0) && (signal === "SIGINT" || signal === "SIGQUIT");
  const forward = (signal: NodeJS.Signals): unknown => isFromKeys(signal) || child.kill(signal);
  for (const signal of SIGNALS) process.on(signal, forward);
  try {
    return (await once(child, "exit")) as [number | null, NodeJS.Signals | null];
  } finally {
    for (const signal of SIGNALS) process.off(signal, forward);
  }
}

export async function run(args: string[]): Promise<number> {
  const [own, script] = splitArguments(args);
  const { values } = parseOptions(own, OPTIONS);
  assertRunnable(script[0]);
  if (values.json !== undefined) assertWritable(values.json, script[0]);
  if (values.exclude?.includes("")) throw new UsageError("--exclude needs a glob, not an empty string");

  const settings = newSettings({
    exclude: values.exclude ?? [],
    throwAtBirth: values.throw ?? false,
    wasm: !values["no-wasm"],
  });
  const [code, signal] = await runChild(script, settings);
  const records = readJournals(settings.journal);
  removeJournals(settings.journal);
  writeToStderr(nodeReport(records, settings));
  if (values.json !== undefined)
    writeFileSync(values.json, `${JSON.stringify(toOrigins(records), null, 2)}\n`);
  if (signal === null) return code ?? 1;
  process.kill(process.pid, signal);
  return 128 + constants.signals[signal];
}
