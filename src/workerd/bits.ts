import "./provide-core.js";
import module from "../../../build/bits.wasm";
import { provideModule } from "../core/engine/load.js";

provideModule("bits", module);

export * from "../bits/index.js";
