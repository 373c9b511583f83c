import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { inject, onTestFinished, vi } from "vitest";
import { withPage } from "../engines/browsers.js";
import { root } from "../support/bundle.js";
import { scratchFolder } from "../support/process.js";

/** Several times as long as a page waits before it reports. */
export const SETTLED_MILLISECONDS = 1200;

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

/** `reads` holds the type and path of each request that a script made. */
export async function withProject(files, use) {
  const project = {
    "package.json": '{ "type": "module" }',
    "vite.config.js": 'import snan from "snan/vite"; export default { plugins: [snan()] };',
    "index.html":
      '<!doctype html><link rel="icon" href="data:,"><p></p><script type="module" src="/main.js"></script>',
    ...files,
  };
  const { url, printed } = await startVite(scratchFolder(project, inject("project")));
  await withPage("Chromium", async (page) => {
    const [messages, reads] = [[], []];
    page.on("console", (message) => message.text().startsWith("[vite]") || messages.push(message.text()));
    page.on("pageerror", (error) => messages.push(String(error)));
    page.on("request", (request) => {
      const read = `${request.resourceType()} ${new URL(request.url()).pathname}`;
      if (/^(xhr|fetch) /.test(read)) reads.push(read);
    });
    await page.goto(url);
    await page.waitForFunction("window.done");
    await use({ page, messages, reads, printed });
  });
}
