// How a program has to be started for the Node processes in and below it to be traced.
import fs = require("node:fs");
import path = require("node:path");
import url = require("node:url");
import addressSpace = require("./address-space.cjs");
import environment = require("./environment.cjs");
import nodeFlags = require("./node-flags.cjs");
import obstacles = require("./obstacles.cjs");
import stackSize = require("./stack-size.cjs");

interface Launch {
  readonly file: string;
  readonly args: readonly string[];
  readonly env: Record<string, string | undefined>;
  readonly cwd?: unknown;
  /** `file` and `args` are a command line for a shell. */
  readonly shell?: unknown;
}

const HEAD_BYTES = 16384;
const SHELL = /^((ba|da|a|k|z)?sh|make|cmd)$/i;
const WINDOWS_SCRIPT = /"([^"]+\.(?:cmd|bat|ps1))"|([^\s"&|]+\.(?:cmd|bat|ps1))\b/gi;
/** An assignment that does not build on the old value, in a batch file or in PowerShell. */
const REPLACES_OPTIONS = /(?:\bset\s+"?|\$env:)NODE_OPTIONS\s*=(?!.*(?:%|\$env:)NODE_OPTIONS)/i;
const PERMISSION_FLAG = /(^|\s)--(experimental-)?permission(\s|$)/;
const CONFINED_NODE = /\bnode"?\s+(-\S+\s+)*--(experimental-)?permission(\s|$)/;
const OTHER_RUNTIME = /(?:^|[\s;&|(/"'])(bun|deno)x?(?:\.exe)?["']?(?=\s|$)/g;

const { closeSync, openSync, readSync, statSync } = fs;

/** The start of a file, or nothing where it is not a plain file. */
function headOf(file: string): string {
  try {
    if (!statSync(file, { throwIfNoEntry: false })?.isFile()) return "";
    const [descriptor, bytes] = [openSync(file, "r"), Buffer.alloc(HEAD_BYTES)];
    const length = readSync(descriptor, bytes);
    closeSync(descriptor);
    return bytes.toString("latin1", 0, length);
  } catch {
    return "";
  }
}

const programName = (file: string): string => path.basename(file).replace(/\.(exe|cmd|bat)$/i, "");

/** The program that a `#!` line names. */
function interpreterOf(head: string): string | undefined {
  const words = head
    .match(/^#!(.*)/)?.[1]
    .trim()
    .split(/\s+/);
  return words?.map(programName).find((word) => word !== "env" && !/^-|=/.test(word));
}

/** Bun reads no NODE_OPTIONS and Deno may not write, so neither can be left to own up. */
function noteOtherRuntimes(commands: string, settingsText: string): void {
  for (const [, name] of commands.replace(/^\s*#.*/gm, "").matchAll(OTHER_RUNTIME))
    obstacles.recordGap(settingsText, `Code under ${name === "bun" ? "Bun" : "Deno"}`, obstacles.ONLY_NODE);
}

/** Only cmd.exe's own command line can be mended. `read` gives the start of a script. */
function noteLostOptions(
  words: readonly string[],
  read: (name: string) => string,
  settingsText: string,
): void {
  const line = words.join(" ").replaceAll("^", "");
  const scripts = Array.from(line.matchAll(WINDOWS_SCRIPT), ([, quoted, bare]) => quoted ?? bare);
  const subjects = scripts.filter((name) => REPLACES_OPTIONS.test(read(name)));
  if (/\$env:NODE_OPTIONS/i.test(line) && REPLACES_OPTIONS.test(line)) subjects.push("A PowerShell command");
  for (const subject of subjects) obstacles.recordGap(settingsText, subject, obstacles.OPTIONS_REPLACED);
}

function tracedLaunch({ file, args, env, cwd, shell }: Launch, settingsText: string): Launch {
  const folder = cwd instanceof URL ? url.fileURLToPath(cwd) : typeof cwd === "string" ? cwd : "";
  const read = (name: string): string => headOf(path.resolve(folder, name));
  const isNode = !shell && (file === process.execPath || programName(file) === "node");
  const head = !shell && !isNode && file.includes("/") ? read(file) : "";
  const program = interpreterOf(head) ?? programName(file);
  const isShell = Boolean(shell) || SHELL.test(program) || program === "env";
  const script = !isShell || shell ? "" : head.startsWith("#!") ? head : read(args[0] ?? "");
  const commands = isShell ? `${[file, ...args].join(" ")}\n${script}` : program;
  noteOtherRuntimes(commands, settingsText);

  const flags = isNode ? nodeFlags.flagsOf(args) : program === "node" ? head.split("\n")[0].split(/\s+/) : [];
  const flagCount = isNode ? flags.length : 0;
  const options = env[environment.optionsNameIn(env)] ?? nodeFlags.envFileOptions(flags, folder);
  // There, Node would refuse to read the preload, and stop.
  if (PERMISSION_FLAG.test(`${flags.join(" ")} ${options}`) || CONFINED_NODE.test(commands)) {
    const subject = isNode ? (args[flagCount] ?? "A Node process") : "A command";
    obstacles.recordGap(settingsText, subject, obstacles.PERMISSIONS);
    return { file, args, env };
  }
  const isWindows = process.platform === "win32";
  if (isWindows && !isNode) noteLostOptions([file, ...args], read, settingsText);
  const isCmd = isWindows && (shell === true || /^cmd$/i.test(programName(String(shell || file))));
  const mend = (word: string): string => (isCmd ? environment.withPreloadKept(word) : word);
  return {
    file: mend(file),
    args: isNode
      ? [...addressSpace.flagsFor(file, env), ...stackSize.withLargerStack(args, flagCount)]
      : args.map(mend),
    env: environment.tracedEnvironment(env, settingsText, { isShell, options }),
  };
}

export = { headOf, interpreterOf, tracedLaunch };
