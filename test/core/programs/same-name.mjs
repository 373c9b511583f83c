// A round trip gives an exception to the latest kind of its name, and `skip` then hides it.
import assert from "node:assert/strict";
import { deferring, defineException, Overflow } from "snan";
import { checked, exportLedger, importLedger } from "snan/array";
import { parse, stringify } from "snan/json";

const Price = defineException("Missing", "no price");
const Sensor = defineException("Missing", "sensor offline");
const values = Float64Array.of(1, 0, 3);
Price.deferAt(values, 1);
const copy = importLedger(values.slice(), exportLedger(values));
assert.throws(() => checked.sum(copy, { skip: [Sensor] }), Price);

defineException("Overflow", "the tank overflowed");
assert.ok(Overflow.is(parse(stringify({ x: deferring.mul(1e308, 10) })).x));
