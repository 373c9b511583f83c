// workerd compiles WebAssembly only from an imported file. The path holds from `dist/esm/workerd/`.
import module from "../../../build/core.wasm";
import { provideModule } from "../core/engine/load.js";

provideModule("core", module);
