// `snan/asc`: the transform for `asc --transform snan/asc`, which compiles the markers of `snan/assembly`
// and follows the `link` setting.
import { type Program, runningCompiler } from "./compiler.js";
import { hookCompiler } from "./hooks.js";
import { linkProgram } from "./link.js";
import { takeMarkers } from "./markers.js";

export default class MarkerTransform {
  /** asc sets these. */
  declare readonly baseDir: string;
  declare readonly stderr: { write(text: string): unknown };

  async afterInitialize(program: object): Promise<void> {
    const as = await runningCompiler(program, this.baseDir);
    linkProgram(as, program as Program, this.baseDir, (text) => this.stderr.write(`WARNING ${text}\n`));
    const markers = takeMarkers(as, program as Program);
    if (markers) hookCompiler(as, program as Program, markers);
  }
}
