// A Next app, traced with only the documented configuration, in real Chromium.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, inject, onTestFinished, test, vi } from "vitest";
import { withPage } from "../engines/browsers.js";
import { output, scratchFolder } from "../support/process.js";
import { TOOLS } from "../support/tools.js";
import { NEXT_PROJECT, OFFLINE } from "./toolchains.js";

const NEXT = join(TOOLS, ".bin/next");
const PATIENCE = 90_000;
const APP = {
  ...NEXT_PROJECT,
  "app/page.jsx": 'import Dot from "../src/dot"; export default () => <Dot size={2 * 3} />;',
  "src/dot.tsx": `"use client"
import { useEffect, useState } from "react";
export default function Dot({ size }: { size: number }) {
  const [scale, setScale] = useState<{ by?: number }>({ by: size / 6 });
  useEffect(() => { Object.assign(window, { spoil: () => setScale({}) }); }, []);
  const radius = size * scale.by!;
  return <svg><circle r={radius} /></svg>;
}`,
};

const project = () => ({ cwd: scratchFolder(APP, inject("project")), env: OFFLINE });

test.each(["--turbopack", "--webpack"])(
  "next dev %s finds a birth",
  { timeout: 3 * PATIENCE },
  async (flag) => {
    const where = project();
    const server = spawn(NEXT, ["dev", flag, "--hostname", "127.0.0.1", "--port", "0"], where);
    onTestFinished(() => server.kill() && once(server, "exit"));
    let [log, report] = ["", ""];
    for (const stream of [server.stdout, server.stderr]) stream.on("data", (text) => (log += text));
    await vi.waitFor(() => expect(log).toContain("Ready"), PATIENCE);
    await withPage("Chromium", async (page) => {
      page.on("console", (message) => {
        if (message.text().includes("snan: ")) report = message.text();
      });
      const response = await page.goto(log.match(/http:\/\/127\.0\.0\.1:\d+/)[0], { timeout: PATIENCE });
      expect(await response.text()).toContain('<circle r="6">');
      await page.waitForFunction("window.spoil?.() ?? window.spoil");
      const expectBirthAt = (line) =>
        vi.waitFor(() => {
          expect(report).toContain(`NaN from 6 * undefined at src/dot.tsx:${line}:23`);
          expect(report).toContain(`> ${line} |   const radius`);
          expect(report).toContain("Escaped: set as the `r` of `<circle>`");
        }, 20_000);
      await expectBirthAt(6);
      expect(report).not.toContain("webpack-internal");
      expect(log).toMatch(/snan: .*on the server/);
      // The birth comes again only if Fast Refresh has kept the state.
      writeFileSync(join(where.cwd, "src/dot.tsx"), APP["src/dot.tsx"].replace("\n", "\n\n"));
      await expectBirthAt(7);
    });
  },
);

const PAGES = {
  "app/client/page.jsx": `"use client";
import { useEffect, useState } from "react";

export default function Page() {
  const [cart, setCart] = useState(null);
  useEffect(() => setCart({ price: "1,299.00", count: 2 }), []);
  return cart && <p>Total: {cart.price * cart.count}</p>; // BORN
}
`,
  "app/server/page.jsx": `export default function Page() {
  const item = { price: 10 };
  return <p>Tax: {item.price * item.taxRate}</p>; // BORN
}
`,
};

test.each(["--turbopack", "--webpack"])(
  "under snan run, next dev %s gives a client's and a server's line",
  async (flag) => {
    const cwd = scratchFolder({ ...APP, ...PAGES }, inject("project"));
    const snan = join(inject("installed"), "node_modules/.bin/snan");
    const server = spawn(
      snan,
      ["run", "--json", "out.json", NEXT, "dev", flag, "-H", "127.0.0.1", "-p", "0"],
      { cwd, env: OFFLINE },
    );
    onTestFinished(() => server.kill() && once(server, "exit"));
    let log = "";
    for (const stream of [server.stdout, server.stderr]) stream.on("data", (text) => (log += text));
    await vi.waitFor(() => expect(log).toContain("Ready"), PATIENCE);
    const expectFindings = (...places) =>
      vi.waitFor(() => {
        const { origins } = JSON.parse(readFileSync(join(cwd, "out.json"), "utf8"));
        const found = origins.filter(({ verdict }) => verdict !== "harmless");
        expect(
          found.map(({ verdict, file, line }) => `${verdict} ${file.replace(`${cwd}/`, "")}:${line}`),
          log,
        ).toEqual(places);
      }, 30_000);
    await withPage("Chromium", async (page) => {
      const visit = (path) =>
        page.goto(log.match(/http:\/\/127\.0\.0\.1:\d+/)[0] + path, { timeout: PATIENCE });
      await visit("/");
      await page.waitForFunction("window.spoil");
      await expectFindings();
      await visit("/server");
      await expectFindings("fact app/server/page.jsx:3");
      await visit("/client");
      await expectFindings("fact app/server/page.jsx:3", "fact app/client/page.jsx:7");
    });
  },
);

test("next build holds no tracer", { timeout: PATIENCE }, () => {
  const where = project();
  output(NEXT, ["build"], where);
  const scripts = readdirSync(join(where.cwd, ".next"), { recursive: true }).filter((file) =>
    /^(static|server).*\.js$/.test(file),
  );
  const code = scripts.map((file) => readFileSync(join(where.cwd, ".next", file), "utf8")).join();
  // A chunk's name joins a hash, which may end in "_", to the folder's name "snan-test-…".
  expect([code.includes("spoil"), /__snan(?!-)/.test(code)]).toEqual([true, false]);
});
