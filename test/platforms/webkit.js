// Drives WebKitGTK's MiniBrowser through WebDriver, on loopback.
import { spawn } from "node:child_process";
import { onTestFinished, vi } from "vitest";
import { freePort } from "../support/ports.js";

const BROWSER = process.env.MINIBROWSER ?? "/usr/lib/x86_64-linux-gnu/webkit2gtk-4.1/MiniBrowser";

/** Opens the page until the test ends, and gives a function that evaluates an expression there. */
export async function openInWebKit(url) {
  const port = await freePort();
  const args = ["-a", "WebKitWebDriver", `--port=${port}`, "--host=127.0.0.1"];
  const driver = spawn("xvfb-run", args, { stdio: "ignore", detached: true });
  onTestFinished(() => process.kill(-driver.pid));
  async function post(path, body) {
    const response = await fetch(`http://127.0.0.1:${port}${path}`, {
      method: "POST",
      body: JSON.stringify(body),
    });
    const { value } = await response.json();
    if (!response.ok) throw new Error(JSON.stringify(value));
    return value;
  }
  await vi.waitFor(() => fetch(`http://127.0.0.1:${port}/status`), 30_000);
  const options = { "webkitgtk:browserOptions": { binary: BROWSER, args: ["--automation"] } };
  const { sessionId } = await post("/session", { capabilities: { alwaysMatch: options } });
  await post(`/session/${sessionId}/url`, { url });
  return (expression) =>
    post(`/session/${sessionId}/execute/sync`, { script: `return ${expression}`, args: [] });
}
