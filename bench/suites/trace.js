import { heading, measureOnce, report } from "../harness.js";
import { runScript, tracedOverPlain } from "../traced-process.js";

const { matter, mat4 } = tracedOverPlain("trace-workloads.js");
heading("Traced JavaScript, once warm: time over untraced");
report("a matter-js simulation", matter, { atMost: 1.5 });
report("a gl-matrix mat4 loop", mat4, { atMost: 3 });

const { births } = measureOnce(
  { births: () => runScript("ten-million-births.js", { isTraced: true }) },
  { rounds: 3 },
);
report("ten million births, whole process", births, { unit: "s", atMost: 5 });
