// Programs that must print the same when traced. A line marked BORN must be in the report.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { run } from "../support/process.js";
import { traceRun } from "../support/trace.js";

export function unchangedCases(node) {
  const unchanged = join(import.meta.dirname, "unchanged");
  test.each(readdirSync(unchanged))("%s behaves as it does untraced", (name) => {
    const cwd = join(unchanged, name);
    const files = readdirSync(cwd).filter((file) => file.includes("."));
    const main = files.find((file) => /^main\.[cm]js$/.test(file));
    const expected = run(node, [main], { cwd });
    const { status, stdout, origins } = traceRun([main], { node, cwd });
    expect([status, stdout]).toEqual([expected.status, expected.stdout]);
    const marked = files.flatMap((file) =>
      readFileSync(join(cwd, file), "utf8")
        .split("\n")
        .flatMap((text, index) => (text.includes("// BORN") ? [`${file}:${index + 1}`] : [])),
    );
    expect(origins.map(({ file, line }) => `${file.split("/").at(-1)}:${line}`)).toEqual(
      expect.arrayContaining(marked),
    );
  });
}
