import { capabilities, defineException, inspect, inspectAt } from "snan";
import { parse, stringify } from "snan/json";
import { assertEqual, assertExact } from "./assert.js";

const Unsent = defineException("Unsent", "not sent", { stack: false });

export default {
  "JSON keeps objects and elements exact, and numbers where the engine does"() {
    const floats = [Float64Array, Float32Array].map((Type) => Unsent.poison(new Type(1), { id: 2 }));
    const text = stringify({ held: [Unsent.deferObject({ id: 1 })], floats, limit: -Infinity });
    for (let round = 0; round < 300; round++) {
      const data = parse(text, { carrier: "object" });
      assertExact(inspect(data.held[0]), Unsent, { id: 1 });
      for (const array of data.floats) assertExact(inspectAt(array, 0), Unsent, { id: 2 });
      assertEqual(String(data.limit), "-Infinity");
    }
    const [number] = parse(text, { carrier: "number" }).held;
    assertEqual(Number.isNaN(number), true);
    if (capabilities().numbers) assertExact(inspect(number), Unsent, { id: 1 });
  },
};
