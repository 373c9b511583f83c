// Emscripten's string decoders use a NaN on purpose, for "no limit":
//
//   var end = pointer + maxBytes;   // maxBytes is undefined
//   while (heap[pointer] && !(pointer >= end)) ++pointer;
//
// It is in most packages made with it, and must never be blamed, so both expressions are left as they are.

const NOT_PAST_END = /!\([\w$]+ ?>= ?([\w$]+)( ?\/ ?[24])?\)/g;
const BESIDE_A_READ = /\] ?&& ?$/;
const BEFORE_A_READ = /^ ?&& ?[\w$(),]+\[/;
const LOOK_BACK = 1500;

/** The offsets at which these expressions start. */
export function stringDecoderIdioms(code: string): Set<number> {
  const offsets = new Set<number>();
  for (const { index, 0: test, 1: end, 2: inUnits } of code.matchAll(NOT_PAST_END)) {
    const start = Math.max(0, index - LOOK_BACK);
    const before = code.slice(start, index);
    if (inUnits) {
      if (/(while ?\(|; ?)$/.test(before)) offsets.add(index);
      continue;
    }
    const after = code.slice(index + test.length, index + test.length + 40);
    if (!BESIDE_A_READ.test(before.slice(-8)) && !BEFORE_A_READ.test(after)) continue;
    const sum = new RegExp(
      `((?<![\\w$.])${end.replaceAll("$", "\\$")} ?= ?)[\\w$]+ ?(\\+ ?[\\w$]+|/ ?[24])[;,]`,
      "g",
    );
    const found = [...before.matchAll(sum)].at(-1);
    if (found) offsets.add(index).add(start + found.index + found[1].length);
  }
  return offsets;
}
