// Whatever a text is made of, reading it takes little more than JSON.parse, and the store of them stays bounded.
import assert from "node:assert/strict";
import { inspect } from "snan";
import { parse } from "snan/json";

const used = () => {
  gc();
  return process.memoryUsage().heapUsed;
};
const textOf = (value, exceptions) =>
  `{"format":"snan-json","version":1,"value":${value},"kinds":[{"name":"M"}],"origins":[],"exceptions":[${exceptions}]}`;
const withDetails = (item, count) =>
  textOf('{"$":"deferred","value":0}', `{"kind":0,"message":"m","details":[${Array(count).fill(item)}]}`);

const COUNT = 20_000;
const objects = `[${Array.from({ length: COUNT }, (_, i) => `{"$":"deferredObject","value":${i}}`)}]`;
const kept = [parse(withDetails("1", 1))];
for (const text of [
  withDetails("[1]", COUNT),
  withDetails('{"$":"Error","value":{"name":"","message":""}}', COUNT),
  textOf(objects, Array(COUNT).fill('{"kind":0}')),
]) {
  const before = used();
  kept.push(parse(text));
  const ratio = (used() - before) / text.length;
  assert.ok(ratio < 25, `${text.slice(-40)} takes ${ratio} times its length`);
}

const dense = withDetails("{}", 100_000);
let last;
for (let i = 0; i < 25; i++) last = parse(dense);
assert.ok(used() < 60e6, `${used()} bytes are retained`);
assert.equal(inspect(last).details.length, 100_000);
