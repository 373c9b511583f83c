// Writes one 2 GB file at a time to the temporary folder.
import { spawnSync } from "node:child_process";
import { appendFileSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { npyFile, npyHeader, safetensorsHeader } from "../../test/support/npy.js";
import { heading, measureOnce, report } from "../harness.js";

const [LENGTH, PIECE] = [2 ** 28, 2 ** 22];
const CLI = fileURLToPath(new URL("../../dist/esm/cli/main.js", import.meta.url));
// The high-water mark of this process alone; `maxRSS` would count what it inherited when it was forked.
const PRINT_PEAK = `data:text/javascript,import fs from "node:fs";
  process.on("exit", () => console.error(fs.readFileSync("/proc/self/status", "utf8").match(/VmHWM:\\s*(\\d+)/)[1]))`;
const folder = mkdtempSync(join(tmpdir(), "snan-bench-"));
const file = join(folder, "values");

function write(highWord, header = npyFile(npyHeader("<f8", [LENGTH]).padEnd(117))) {
  writeFileSync(file, header);
  const words = new Uint32Array(2 * PIECE).fill(highWord);
  for (let start = 0; start < LENGTH; start += PIECE) {
    for (let i = 0; i < PIECE; i++) words[2 * i] = start + i;
    appendFileSync(file, words);
  }
}

function run(expectedStatus, command, ...args) {
  const { status, stderr } = spawnSync(command, args, {
    encoding: "utf8",
    stdio: ["ignore", "ignore", "pipe"],
  });
  if (status !== expectedStatus) throw new Error(`${command} exited with ${status}: ${stderr}`);
  return stderr;
}

function reportPeak(label, expectedStatus) {
  const start = performance.now();
  const kibibytes = run(expectedStatus, process.execPath, "--import", PRINT_PEAK, CLI, "scan", file);
  report(
    `${label} (${((performance.now() - start) / 1000).toFixed(1)} s), peak memory`,
    (kibibytes * 1024) / 1e6,
    { unit: "MB", atMost: 150 },
  );
}

try {
  heading("snan scan on a 2 GB .npy file, as whole processes");
  write(0x3ff00000);
  if (spawnSync("/usr/bin/python3", ["-c", "import numpy"]).status === 0) {
    const time = measureOnce({
      snan: () => run(0, process.execPath, CLI, "scan", file),
      numpy: () =>
        run(
          0,
          "/usr/bin/python3",
          "-c",
          "import numpy, sys; numpy.isnan(numpy.load(sys.argv[1])).any()",
          file,
        ),
    });
    report("clean, time over numpy.isnan(numpy.load(f)).any()", time.snan / time.numpy, { atMost: 1 });
  }
  reportPeak("clean", 0);
  write(0x7ff80000);
  reportPeak("every value a different NaN", 1);

  heading("snan scan on a 2 GB .safetensors file of 512 tensors, as whole processes");
  const bytes = (8 * LENGTH) / 512;
  const tensors = Array.from({ length: 512 }, (_, i) => {
    const [dtype, width] = i % 2 ? ["F32", 4] : ["F64", 8];
    return [
      `layer.${i}`,
      { dtype, shape: [1024, bytes / width / 1024], data_offsets: [i * bytes, (i + 1) * bytes] },
    ];
  });
  const header = safetensorsHeader(Object.fromEntries(tensors));
  write(0x3ff00000, header);
  reportPeak("clean", 0);
  write(0x7ff80000, header);
  reportPeak("NaNs throughout", 1);
} finally {
  rmSync(folder, { recursive: true });
}
