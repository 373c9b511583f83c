import { expect, test } from "vitest";
import { defineException, inspect } from "../../../src/core/index.js";
import { raised } from "../../support/values.js";

const Off = defineException("Off", "it is off");

test("an awaitable stand-in passes through promises, and raises on any other use", async () => {
  const standIn = Off.deferObject({ id: 1 }, { awaitable: true, cause: "why" });
  const [arrived] = await Promise.all([(async () => standIn)()]);
  expect(arrived === standIn).toBe(true);
  expect(inspect(arrived)).toMatchObject({ details: { id: 1 }, cause: "why" });
  for (const use of [() => arrived.catch, () => arrived(), () => "then" in arrived, () => `${arrived}`])
    expect(raised(use)).toBeInstanceOf(Off);
});

test("without the option, await raises", async () => {
  await expect((async () => Off.deferObject({}, { awaitable: false }))()).rejects.toBeInstanceOf(Off);
  expect(() => Off.deferObject({}, { awaitable: "yes" })).toThrow(
    'awaitable must be true or false, not "yes"',
  );
});
