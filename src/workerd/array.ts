import "./provide-core.js";
import module from "../../../build/kernels.wasm";
import { provideModule } from "../core/engine/load.js";

provideModule("kernels", module);

export * from "../array/index.js";
