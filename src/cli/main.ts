#!/usr/bin/env node
import { readFileSync } from "node:fs";
import { printable } from "../trace/report/terminal.js";
import { type Command, UsageError } from "./usage.js";

const HELP = `Usage: snan COMMAND [options]

  run       run a script, and report where each NaN was born

  snan COMMAND --help   a command's options
  snan --version
`;

// Each loads only when called, since start-up counts toward a command's time.
const COMMANDS = new Map<string, () => Promise<Command>>([["run", () => import("./run.js")]]);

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
  return (await load()).run(args);
}

try {
  process.exitCode = await main(process.argv.slice(2));
} catch (error) {
  const isExpected = error instanceof UsageError || (error instanceof Error && "syscall" in error);
  const lines = isExpected ? [error.message] : String((error as Error).stack ?? error).split("\n");
  process.stderr.write(`snan: ${lines.map(printable).join("\n")}\n`);
  process.exitCode = 2;
}
