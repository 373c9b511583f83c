import { createRequire } from "node:module";
import { defineException, inspect } from "snan";
import { expect, test } from "vitest";
import { installTools, TOOLS } from "../support/tools.js";

installTools();
const pino = createRequire(`${TOOLS}/`)("pino");
const NoPrice = defineException("NoPrice", ({ sku }) => `no price for ${sku}`);

test("pino logs an exception as an error, and under any other key as its JSON", () => {
  const lines = [];
  const logger = pino({}, { write: (line) => lines.push(JSON.parse(line)) });
  const error = inspect(NoPrice.defer({ sku: "A-17" }));
  logger.error(error);
  logger.error({ failure: inspect(NoPrice.defer({ sku: "B", limit: Infinity })) });
  expect(lines[0].err).toEqual({
    type: "NoPrice",
    message: "no price for A-17",
    stack: error.stack,
    resolution: "exact",
    details: { sku: "A-17" },
  });
  expect(lines[1].failure).toMatchObject({ name: "NoPrice", details: { sku: "B", limit: "Infinity" } });
});
