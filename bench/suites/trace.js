import { installTools } from "../../test/support/tools.js";
import { heading, measureOnce, report } from "../harness.js";
import { runScript, tracedOverPlain } from "../traced-process.js";

installTools();
const { matter, mat4, inflate, shortestPaths, sumWithNaN } = tracedOverPlain("trace-workloads.js");
heading("Traced JavaScript, once warm: time over untraced");
report("a matter-js simulation", matter, { atMost: 1.5 });
report("a gl-matrix mat4 loop", mat4, { atMost: 2 });
report("pako's inflate, which is nearly all integers", inflate);
report("shortest paths, with Infinity for no edge", shortestPaths, { atMost: 3 });
report("a sum in which every step is a NaN", sumWithNaN, { atMost: 10 });

const { births } = measureOnce(
  { births: () => runScript("ten-million-births.js", { isTraced: true }) },
  { rounds: 3 },
);
report("ten million births, whole process", births, { unit: "s", atMost: 5 });
