// Takes the compiled matrix product on standard input, and prints its seconds for each sort of value.
import { readFileSync } from "node:fs";
import { measure } from "./harness.js";

const module = new WebAssembly.Module(readFileSync(0));
const [ONE, CANONICAL_NAN] = [0x3f800000, 0x7fc00000];
const [numbers, untagged, tagged] = [ONE, CANONICAL_NAN, ONE].map((bits) => {
  const { exports } = new WebAssembly.Instance(module);
  new Uint32Array(exports.memory.buffer).fill(bits);
  return exports;
});
tagged.fillTagged();
console.log(
  JSON.stringify(
    measure({ numbers: numbers.multiply, tagged: tagged.multiply, untagged: untagged.multiply }),
  ),
);
