// `snan/asc`: the transform for `asc --transform snan/asc`, which compiles the markers of `snan/assembly`.
import { type Program, runningCompiler } from "./compiler.js";
import { hookCompiler } from "./hooks.js";
import { takeMarkers } from "./markers.js";

export default class MarkerTransform {
  /** asc sets this. */
  declare readonly baseDir: string;

  async afterInitialize(program: object): Promise<void> {
    const as = await runningCompiler(program, this.baseDir);
    const markers = takeMarkers(as, program as Program);
    if (markers) hookCompiler(as, program as Program, markers);
  }
}
