// Takes the compiled kernel on standard input, and prints its seconds.
import { readFileSync } from "node:fs";
import { measure } from "./harness.js";

const { simulate } = (await WebAssembly.instantiate(readFileSync(0))).instance.exports;
console.log(JSON.stringify(measure({ nbody: () => simulate(20) })));
