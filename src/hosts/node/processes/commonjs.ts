// The CommonJS half of the host, which the preload shares. Importing it would start Node's lexer for CommonJS.
import { createRequire } from "node:module";
import { HOST_FOLDER } from "../../shared/folder.js";

const require = createRequire(`${HOST_FOLDER}processes/`);

export const children: typeof import("./children.cjs") = require("./children.cjs");
export const environment: typeof import("./environment.cjs") = require("./environment.cjs");
export const launch: typeof import("./launch.cjs") = require("./launch.cjs");
export const obstacles: typeof import("./obstacles.cjs") = require("./obstacles.cjs");
export const stackSize: typeof import("./stack-size.cjs") = require("./stack-size.cjs");
export const addressSpace: typeof import("./address-space.cjs") = require("./address-space.cjs");
