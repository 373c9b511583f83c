// Node compares and hashes float arrays byte by byte.
import assert, { deepStrictEqual } from "node:assert";
import strict from "node:assert/strict";
import crypto from "node:crypto";
import { isDeepStrictEqual } from "node:util";
import zlib from "node:zlib";

function attempt(action) {
  try {
    return action();
  } catch (error) {
    return error.stack;
  }
}

const zero = Number("0");
const makers = [
  () => Number.NaN,
  () => Number.parseFloat("x"), // BORN
  () => zero / zero,
  () => -(zero / zero),
  () => Math.abs(zero / zero),
  () => Math.sqrt(zero - 1) + 1,
];
for (const Floats of [Float64Array, Float32Array]) {
  for (const make of makers) {
    const [a, b] = [new Floats(2), new Floats(2)];
    a[1] = make();
    b[1] = Number("y");
    const [bytes, other] = [Buffer.from(a.buffer), Buffer.from(b.buffer)];
    const nested = (array) => ({ list: [new Map([[1, new Set([array])]])] });
    console.log(
      isDeepStrictEqual(nested(a), nested(b)),
      isDeepStrictEqual(new DataView(a.buffer), new DataView(b.buffer)),
      attempt(() => deepStrictEqual(a, b)),
      attempt(() => strict.notDeepEqual(a.buffer, b.buffer)),
      attempt(() => assert.partialDeepStrictEqual?.(a, b)),
      attempt(() => assert.Assert && new assert.Assert().deepStrictEqual(a, b)),
      [bytes.equals(other), Buffer.compare(bytes, other), bytes.toString("hex"), zlib.crc32?.(a)],
      crypto.createHmac("sha1", "key").update(bytes).digest("hex"),
      crypto.hash?.("sha1", a),
      Buffer.from(await crypto.subtle.digest("SHA-1", a)).toString("base64"),
    );
  }
}
const packed = Buffer.alloc(11);
packed.writeDoubleBE(zero / zero, 3);
console.log(packed.toString("hex"), strict.deepEqual === deepStrictEqual);
const deep = (depth) => (depth ? deep(depth - 1) : deepStrictEqual([1], [2]));
console.log(attempt(() => deep(20)));
