#!/usr/bin/env node
// Starts the `snan` command, and loads the subcommand that was asked for.
import { readFileSync } from "node:fs";
import { printable } from "../terminal/text.js";
import { type Command, HelpRequest, UsageError } from "./usage.js";

const HELP = `Usage: snan COMMAND [options]

  run       run a command or a script, and report where each NaN was born
  compile   compile checked.operators() in JavaScript files, in place
  scan      find the NaNs in .npy, .npz, .safetensors or raw files, and say what they mean
  explain   draw the fields of a bit pattern
  doctor    show what this engine and processor do to a NaN's payload

  snan COMMAND --help   a command's options
  snan --version
`;

// Each loads only when called, since start-up counts toward a command's time.
const COMMANDS = new Map<string, () => Promise<Command>>([
  ["run", () => import("./run/index.js")],
  ["compile", () => import("./compile.js")],
  ["scan", () => import("./scan/index.js")],
  ["explain", () => import("./explain.js")],
  ["doctor", () => import("./doctor.js")],
]);

const NEED_WASM = ["scan", "explain", "doctor"];

async function main([name, ...args]: string[]): Promise<number> {
  if (name === "--version" || name === "-v") {
    const { version } = JSON.parse(readFileSync(new URL("../../../package.json", import.meta.url), "utf8"));
    process.stdout.write(`${version}\n`);
    return 0;
  }
  if (name === undefined || name === "--help" || name === "-h" || name === "help") {
    (name === undefined ? process.stderr : process.stdout).write(HELP);
    return name === undefined ? 2 : 0;
  }
  const load = COMMANDS.get(name);
  if (!load) throw new UsageError(`there is no command ${name}; see snan --help`);
  const code = NEED_WASM.includes(name) ? await (await import("./restart.js")).restarted() : undefined;
  if (code !== undefined) return code;
  const command = await load();
  try {
    return await command.run(args);
  } catch (error) {
    if (!(error instanceof HelpRequest)) throw error;
    process.stdout.on("error", onPrintError).write(command.HELP);
    return 0;
  }
}

// A reader such as `head` may leave early. Any other failure to print must not pass for a result.
function onPrintError(error: NodeJS.ErrnoException): void {
  if (error.code === "EPIPE") return;
  process.stderr.write(`snan: cannot print: ${error.message}\n`);
  process.exit(2);
}

// `run` leaves the output to its command: merely opening the stream makes a pipe non-blocking.
if (process.argv[2] !== "run") process.stdout.on("error", onPrintError);

try {
  process.exitCode = await main(process.argv.slice(2));
} catch (error) {
  const isExpected = error instanceof UsageError || (error instanceof Error && "syscall" in error);
  const lines = isExpected ? [error.message] : String((error as Error).stack ?? error).split("\n");
  process.stderr.write(`snan: ${lines.map(printable).join("\n")}\n`);
  process.exitCode = 2;
}
