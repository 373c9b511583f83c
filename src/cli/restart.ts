// Starts a command again, where this Node has too little address space for WebAssembly and a flag would help.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { addressSpace } from "../hosts/node/processes/commonjs.js";
import { inheritance } from "./run/descriptors.js";
import { withSignals } from "./run/signals.js";

/** Gives the exit code, or nothing where the command should run in this process. */
export async function restarted(): Promise<number | undefined> {
  const { execPath, execArgv, argv } = process;
  const flags = execArgv.includes(addressSpace.FLAG) ? [] : addressSpace.flagsFor(execPath);
  if (flags.length === 0) return undefined;
  const { stdio, handTo } = inheritance();
  const child = withSignals(() => spawn(execPath, [...flags, ...execArgv, ...argv.slice(1)], { stdio }));
  handTo(child);
  const [code, signal] = await once(child, "exit");
  if (signal) process.kill(process.pid, signal);
  return code ?? 2;
}
