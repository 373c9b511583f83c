// How a whole `snan run` grows with its findings. Each site has a use of its own, so that none are joined.
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { heading, report } from "../harness.js";

const SIZES = [500, 5000];
const OUTPUTS = { terminal: [], "--json": ["--json", "out.json"], "--html": ["--html", "out.html"] };
const main = fileURLToPath(new URL("../../dist/esm/cli/main.js", import.meta.url));
const folder = mkdtempSync(join(tmpdir(), "snan-bench-"));

const PEAK = 'process.on("exit", () => console.log(process.resourceUsage().maxRSS / 1024));\n';
const finding = (i) => `function f${i}(a) { return a.x * ${i + 2}; }\nString(f${i}({}));\n`;

/** The memory is the peak of the larger process: the command's, or the program's. */
function run(sites, options) {
  writeFileSync(join(folder, "app.cjs"), PEAK + Array.from({ length: sites }, (_, i) => finding(i)).join(""));
  const args = ["--require", "./peak.cjs", main, "run", "--no-cache", ...options, "app.cjs"];
  const start = performance.now();
  const { stdout, stderr } = spawnSync(process.execPath, args, { cwd: folder, encoding: "utf8" });
  const seconds = (performance.now() - start) / 1000;
  if (!stderr.includes(`${sites} with an escape`)) throw new Error(`not every site was found:\n${stderr}`);
  return { seconds, megabytes: Math.max(...stdout.trim().split("\n").map(Number)) };
}

try {
  writeFileSync(join(folder, "peak.cjs"), PEAK);
  for (const [name, options] of Object.entries(OUTPUTS)) {
    const [small, large] = SIZES.map((sites) => run(sites, options));
    heading(`A run with many findings: ${name}`);
    report("time at 500 sites", small.seconds, { unit: "s" });
    report("time at 5,000 sites", large.seconds, { unit: "s" });
    report("peak memory at 500 sites", small.megabytes, { unit: "MB" });
    report("peak memory at 5,000 sites", large.megabytes, { unit: "MB" });
    report("time, 5,000 over 500", large.seconds / small.seconds, { atMost: SIZES[1] / SIZES[0] });
    report("memory, 5,000 over 500", large.megabytes / small.megabytes);
  }
} finally {
  rmSync(folder, { recursive: true });
}
