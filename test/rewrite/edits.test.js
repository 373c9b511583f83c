import { originalPositionFor, TraceMap } from "@jridgewell/trace-mapping";
import fc from "fast-check";
import { expect, test } from "vitest";
import { Edits } from "../../src/rewrite/edits.js";

const word = fc.record({
  gap: fc.constantFrom(" ", "\n", "\r\n", "\n\n  "),
  edit: fc.constantFrom("none", "wrap", "remove"),
});

function placeOf(text, name) {
  const lines = text.slice(0, text.indexOf(name)).split("\n");
  return { line: lines.length, column: lines.at(-1).length };
}

test("edits move no line, and the map leads each word back", () => {
  fc.assert(
    fc.property(fc.array(word, { minLength: 1 }), (words) => {
      const code = words.map(({ gap }, i) => `w${i}_${gap}`).join("");
      const edits = new Edits(code);
      for (const [i, { edit, gap }] of words.entries()) {
        const start = code.indexOf(`w${i}_`);
        const end = start + `w${i}_`.length;
        if (edit === "wrap") edits.wrap({ start, end }, "check(", ")");
        if (edit === "remove") edits.remove(start, end + gap.length);
      }
      const [edited, map] = [edits.toString(), new TraceMap(edits.toMap("a.js"))];
      for (const [i, { edit }] of words.entries()) {
        const name = `w${i}_`;
        expect(edited.includes(name)).toBe(edit !== "remove");
        if (edit === "remove") continue;
        expect(placeOf(edited, name).line).toBe(placeOf(code, name).line);
        expect(originalPositionFor(map, placeOf(edited, name))).toMatchObject(placeOf(code, name));
      }
    }),
  );
});
