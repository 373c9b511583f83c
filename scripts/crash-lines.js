// Node shows the line of the innermost script when a built-in throws, which for a wrapped one is the tracer's own.
// A comment on each line that calls through makes Node leave it out, and the tracer shows the program's instead.
import { readFileSync, writeFileSync } from "node:fs";
import { tokenizer } from "acorn";

const CALLS_THROUGH = /^(apply|call|construct)\d*$/;

export function hideCrashLines(file, comment) {
  const code = readFileSync(file, "utf8");
  const starts = [...tokenizer(code, { ecmaVersion: "latest", sourceType: "module" })]
    .filter(({ type, value }) => type.label === "name" && CALLS_THROUGH.test(value))
    .map(({ start }) => start);
  const parts = [0, ...starts].map((start, i) => code.slice(start, starts[i]));
  writeFileSync(file, parts.join(`/*${comment}*/`));
}
