import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { onTestFinished, vi } from "vitest";
import { root } from "../support/bundle.js";

/** Runs Vite's dev server until the test ends. `printed.text` grows with its output. */
export async function startVite(cwd) {
  const env = { PATH: process.env.PATH, NO_COLOR: "1" };
  const server = spawn(join(root, "node_modules/.bin/vite"), ["--host", "127.0.0.1"], { cwd, env });
  const printed = { text: "" };
  for (const stream of [server.stdout, server.stderr]) stream.on("data", (chunk) => (printed.text += chunk));
  onTestFinished(() => server.kill() && once(server, "exit"));
  const url = await vi.waitFor(() => printed.text.match(/http:\/\/127\S+/)[0], 60_000);
  return { url, printed };
}
