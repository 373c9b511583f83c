// Reads the code blocks of the docs, so that tests run the very lines that a reader copies.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "../support/bundle.js";

/** A block whose first line is a comment with a file name has that `name`. */
export function blocksOf(text) {
  return [...text.matchAll(/^```(\w*)\n(.*?)^```/gms)].map(([, language, code]) => ({
    language,
    code,
    name: code.match(/^(?:\/\/|#) (\S+)\n/)?.[1],
  }));
}

/** The blocks of each recipe, by its heading. */
export const RECIPES = Object.fromEntries(
  readFileSync(join(root, "docs/recipes.md"), "utf8")
    .split(/^## /m)
    .slice(1)
    .map((section) => [section.slice(0, section.indexOf("\n")), blocksOf(section)]),
);

export function filesOfRecipe(heading) {
  return Object.fromEntries(RECIPES[heading].flatMap(({ name, code }) => (name ? [[name, code]] : [])));
}
