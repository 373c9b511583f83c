// Vite joins dependencies into shared files, so `exclude` has to apply to parts of one.
import { SIGNATURE } from "../../trace/js/fences.js";
import { type Entry, RUNTIME } from "../../trace/js/table.js";
import { EXCLUDED, gapNote } from "./tracer.js";

const HAS_RUNTIME = `typeof ${RUNTIME}=="object"`;

/** An entry with no place counts as the joined file's own. */
function fileIndexOf(entry: Entry): number {
  if (entry[0] === "elements") return 0;
  const index = entry[0] === "formula" ? entry[1][0]?.[1][0] : entry[1][0];
  return typeof index === "number" ? index : 0;
}

/** Makes the operations of excluded files run as they do where there is no runtime. */
export function withoutExcluded(code: string, choose: (file: string) => string | boolean): string {
  const end = code.lastIndexOf(`\n${SIGNATURE}`);
  const test = code.indexOf(HAS_RUNTIME, code.lastIndexOf("\n", end - 1));
  if (end < 0 || test < 0) return code;
  const rest = code.slice(test + HAS_RUNTIME.length);
  const table: string = JSON.parse(rest.slice(rest.indexOf('"'), rest.lastIndexOf('",i,v)') + 1));
  const lines = table.split("\n");
  const choices = (JSON.parse(lines.pop() as string) as string[]).map(choose);
  const globs = new Set(choices.filter((choice) => typeof choice === "string"));
  if (globs.size === 0) return code;
  const mask = lines.map((line) => Number(choices[fileIndexOf(JSON.parse(line))] === true)).join("");
  const notes = [...globs].map((glob) => gapNote(EXCLUDED, glob)).join("");
  return `${code.slice(0, test)}${HAS_RUNTIME}&&"${mask}"[i]=="1"${rest}${notes}`;
}
