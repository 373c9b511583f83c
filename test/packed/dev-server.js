import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { onTestFinished, vi } from "vitest";
import { root } from "../support/bundle.js";

export const SERVER_ENVIRONMENT = {
  PATH: process.env.PATH,
  NO_COLOR: "1",
  ASTRO_TELEMETRY_DISABLED: "1",
  ASTRO_DISABLE_UPDATE_CHECK: "true",
};

/** Runs Vite's dev server, or a framework's, until the test ends. `printed.text` grows with its output. */
export async function startVite(cwd, [program, ...words] = [join(root, "node_modules/.bin/vite")]) {
  const server = spawn(program, [...words, "--host", "127.0.0.1"], { cwd, env: SERVER_ENVIRONMENT });
  const printed = { text: "" };
  for (const stream of [server.stdout, server.stderr]) stream.on("data", (chunk) => (printed.text += chunk));
  onTestFinished(() => server.kill() && once(server, "exit"));
  const url = await vi.waitFor(() => printed.text.match(/http:\/\/127\S+/)[0], 60_000);
  return { url, printed };
}
