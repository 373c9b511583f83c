import { once } from "node:events";
import { createServer } from "node:http";
import { findProgram, requireTool } from "./binaries.js";

const LAUNCH = {
  Chromium: () => ({
    executablePath: findProgram("CHROMIUM", ["chromium", "chromium-browser", "google-chrome"]),
    // Chromium will not start as root with its sandbox on.
    args: [
      "--disable-quic",
      "--disable-component-update",
      ...(process.getuid?.() === 0 ? ["--no-sandbox"] : []),
    ],
  }),
  Firefox: () => ({ browser: "firefox", executablePath: findProgram("FIREFOX", ["firefox-esr", "firefox"]) }),
};

export const BROWSERS = Object.keys(LAUNCH);

export async function withPage(name, use) {
  const browser = await requireTool("puppeteer-core").launch(LAUNCH[name]());
  try {
    return await use(await browser.newPage(), browser);
  } finally {
    await browser.close();
  }
}

/** Serves scripts on the loopback address, isolated so that pages get `SharedArrayBuffer`. */
export async function withServer(files, use) {
  const server = createServer(({ url }, response) => {
    response.writeHead(url === "/" || url in files ? 200 : 404, {
      "content-type": url === "/" ? "text/html" : "text/javascript",
      "cross-origin-opener-policy": "same-origin",
      "cross-origin-embedder-policy": "require-corp",
    });
    response.end(files[url] ?? "<!doctype html><title>snan</title>");
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  try {
    return await use(`http://127.0.0.1:${server.address().port}/`);
  } finally {
    server.close();
    server.closeAllConnections();
  }
}

/** The result of the default export of `/main.js`, in a real browser. */
export function runInBrowser(name, files) {
  return withServer(files, (url) =>
    withPage(name, async (page, browser) => {
      await page.goto(url);
      const json = await page.evaluate(
        'import("/main.js").then((main) => main.default()).then(JSON.stringify)',
      );
      return { result: JSON.parse(json), version: await browser.version() };
    }),
  );
}
