import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { heading, measureOnce, median, report } from "../harness.js";

const path = (relative) => fileURLToPath(new URL(relative, import.meta.url));
const node = (...args) => execFileSync(process.execPath, args, { encoding: "utf8", stdio: "pipe" });
// The measuring tool is not what is being measured.
const TRACED = [path("../../dist/esm/cli/main.js"), "run", "--exclude", "**/node_modules/{benchmark,lodash}"];

const pairs = Array.from({ length: 3 }, () =>
  [[], TRACED].map((prefix) => JSON.parse(node(...prefix, path("../trace-workloads.js")))),
);
const ratio = (name) => median(pairs.map(([plain, traced]) => traced[name] / plain[name]));
heading("Traced JavaScript, once warm: time over untraced");
report("a matter-js simulation", ratio("matter"), { atMost: 1.5 });
report("a gl-matrix mat4 loop", ratio("mat4"), { atMost: 3 });

const { births } = measureOnce(
  { births: () => node(...TRACED, path("../ten-million-births.js")) },
  { rounds: 3 },
);
report("ten million births, whole process", births, { unit: "s", atMost: 5 });
