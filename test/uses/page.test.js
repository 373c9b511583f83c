import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { usesPage } from "../../scripts/uses-page.js";
import { ROWS } from "../../src/uses/table.js";

test("docs/uses.md is as `npm run generate` writes it, and names every row", () => {
  const page = readFileSync(new URL("../../docs/uses.md", import.meta.url), "utf8");
  expect(page).toBe(usesPage(ROWS));
  expect(ROWS.filter(({ name }) => !page.includes(`\`${name}\``))).toEqual([]);
  expect(page).not.toContain("undefined");
});
