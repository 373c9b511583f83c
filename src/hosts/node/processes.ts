// The CommonJS half of the host, which the preload shares. Importing it would start Node's lexer for CommonJS.
import { createRequire } from "node:module";

// The paths hold from cli/run as well, into whose bundle this file goes.
const require = createRequire(import.meta.url);

export const children: typeof import("./children.cjs") = require("../../hosts/node/children.cjs");
export const environment: typeof import("./environment.cjs") = require("../../hosts/node/environment.cjs");
export const launch: typeof import("./launch.cjs") = require("../../hosts/node/launch.cjs");
export const obstacles: typeof import("./obstacles.cjs") = require("../../hosts/node/obstacles.cjs");
export const stackSize: typeof import("./stack-size.cjs") = require("../../hosts/node/stack-size.cjs");
