import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { heading, report } from "../harness.js";

const script = fileURLToPath(new URL("../rewrite-once.js", import.meta.url));

// Each size has a process of its own, since peak memory never falls.
for (const shape of ["library", "one line", "one scope"]) {
  const [small, large] = ["1", "10"].map((size) =>
    JSON.parse(execFileSync(process.execPath, [script, shape, size])),
  );
  heading(`Rewriting JavaScript, for each MB: ${shape}`);
  report("CPU time at 1 MB", small.seconds, { unit: "s" });
  report("CPU time at 10 MB", large.seconds, { unit: "s" });
  report("peak memory at 1 MB", small.megabytes, { unit: "MB" });
  report("peak memory at 10 MB", large.megabytes, { unit: "MB" });
  report("time, 10 MB over 1 MB", large.seconds / small.seconds, { atMost: 1.5 });
  report("memory, 10 MB over 1 MB", large.megabytes / small.megabytes, { atMost: 1.5 });
}
