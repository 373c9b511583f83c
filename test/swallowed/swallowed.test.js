import { expect, test } from "vitest";
import { checked, defineException, inspectAt } from "../../src/core/index.ts";
import { registry } from "../../src/core/registry/registry.ts";
import { swallowed } from "../../src/swallowed/index.ts";
import { CASES, rateOf } from "./cases.js";
import { moduleBytes } from "./module.js";

const paths = async (...call) => (await swallowed(...call)).map(({ path }) => path);

function instantiate() {
  const { exports } = new WebAssembly.Instance(new WebAssembly.Module(moduleBytes));
  const view = new Float32Array(exports.memory.buffer, 64, 2);
  view.set([3, 2]);
  return { ...exports, view };
}

test.each(Object.entries(CASES))("%s", async (_, [expected, ...call]) => {
  expect(await paths(...call)).toEqual(expected);
});

test("gives the wrong answer with the path", async () => {
  expect((await swallowed(rateOf, [-100, 60, 60]))[1]).toEqual({ path: "0.1", result: 1 - 2 ** -41 });
});

test("a raise, a deferred object and a returned exception all pass it on", async () => {
  const Bad = defineException("Bad", "bad");
  expect(await paths((x) => checked.gt(x, 0), 1)).toEqual([]);
  expect(await paths((x) => (Number.isNaN(x) ? Bad.deferObject() : x > 0), 1)).toEqual([]);
  expect(await paths((x) => [Number.isNaN(x) ? new Bad() : x > 0], 1)).toEqual([]);
});

test("a module reads its memory in place, and gets it back as it was", async () => {
  const { peak, total, positive, view } = instantiate();
  const slowly = async (array) => peak((await array).byteOffset);
  const found = [{ path: "0.0", result: 2 }];
  expect(await Promise.all([swallowed(slowly, view), swallowed(slowly, view)])).toEqual([found, found]);
  expect(await paths((array) => total(array.byteOffset), view)).toEqual([]);
  expect(await paths(positive, 1)).toEqual(["0"]);
  const [{ result }] = await swallowed((array) => array.fill(array[0] > 0 ? 1 : 7), view);
  expect([...result, ...view]).toEqual([7, 7, 3, 2]);
});

test("leaves the arguments as they were", async () => {
  class Body {
    at = [1];
    mass = 2;
  }
  const make = () => [new Body(), new Map([["a", [1]]]), Float64Array.of(1), new Date(5), Buffer.from([1])];
  const args = make();
  function spoil(body, map, array, date, bytes) {
    body.at.push(body.mass++);
    body.extra = map.get("a").pop();
    date.setTime(date.getTime() + array[0]++ + bytes[0]++);
  }
  await swallowed(spoil, ...args);
  expect(args).toStrictEqual(make());
});

test("samples a long array alike each time, with both ends and one f32 tag", async () => {
  const long = new Float32Array(500).fill(1);
  const count = (array) => array.filter((x) => x > 0).length;
  const first = await paths(count, long);
  const tagsLeft = registry().tags.slotTagsLeft;
  expect([first.length, first[0], first.at(-1)]).toEqual([64, "0.0", "0.499"]);
  expect(await paths(count, long)).toEqual(first);
  expect(registry().tags.slotTagsLeft).toBe(tagsLeft);
  const names = new Set();
  await swallowed((array) => void names.add(inspectAt(array, 0)?.name), Float32Array.of(1));
  expect([...names]).toEqual([undefined, "SwallowedProbe"]);
});

test("refuses what it cannot judge", async () => {
  const { memory, view } = instantiate();
  let calls = 0;
  await expect(swallowed(1)).rejects.toThrow("needs a function, not 1");
  await expect(swallowed(() => JSON.parse(""), 1)).rejects.toThrow("fails with the arguments as given");
  await expect(swallowed(Math.sqrt, -1)).rejects.toThrow("fails with the arguments as given");
  await expect(swallowed(() => calls++, 1)).rejects.toThrow("cannot tell whether input 0 matters");
  await expect(swallowed((x) => () => x, 1)).rejects.toThrow("cannot see into a function");
  await expect(swallowed(() => memory.grow(1), view)).rejects.toThrow("detached argument 0");
});
