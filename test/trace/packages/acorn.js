// The CommonJS build, since the tracer has already loaded the other for itself.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";

const require = createRequire(import.meta.url);
const source = readFileSync(require.resolve("geolib"), "utf8");
console.log(JSON.stringify(require("acorn").parse(source, { ecmaVersion: 2020, locations: true })));
