// The CommonJS half of the host, which the preload shares. Importing it would start Node's lexer for CommonJS.
import { createRequire } from "node:module";

// The paths hold from cli/run as well, into whose bundle this file goes.
const require = createRequire(import.meta.url);

export const children: typeof import("./processes/children.cjs") = require("../../hosts/node/processes/children.cjs");
export const environment: typeof import("./processes/environment.cjs") = require("../../hosts/node/processes/environment.cjs");
export const launch: typeof import("./processes/launch.cjs") = require("../../hosts/node/processes/launch.cjs");
export const obstacles: typeof import("./processes/obstacles.cjs") = require("../../hosts/node/processes/obstacles.cjs");
export const stackSize: typeof import("./processes/stack-size.cjs") = require("../../hosts/node/processes/stack-size.cjs");
