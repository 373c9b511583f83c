// inspectAll finds each NaN that JSON.stringify writes as null, and throws at nothing that it accepts.
import assert from "node:assert/strict";
import { defineException, inspectAll } from "snan";

class Cart extends Map {
  total = defineException("NoPrice", "no price").defer();
}
assert.deepEqual(
  inspectAll(new Cart()).map(({ path }) => path),
  [["total"]],
);
assert.deepEqual(inspectAll({ cache: new Proxy(new Map(), {}) }), []);
