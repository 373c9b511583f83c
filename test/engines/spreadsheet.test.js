import { join } from "node:path";
import { expect, test } from "vitest";
import { root } from "../support/bundle.js";
import { projectFolder } from "../support/trace.js";
import { compiledModule } from "./compiled-suite.js";
import { ENGINES, runOn } from "./engines.js";

const EXPECTED = `tea       9.00
rice      6.00
saffron   #N/A     no price for saffron
guests    0.00
staples   15.00
total     #N/A     no price for saffron
known     15.00
dearest   #N/A     no price for saffron
perGuest  #DIV/0!  div(15, 0) is exactly infinite
average   #DIV/0!  div(15, 0) is exactly infinite
guarded   0.00
discount  #N/A     no price for saffron
delivery  3.00
tip       #DIV/0!  div(15, 0) is exactly infinite
change    #REF!    there is no cell deposit

With a price for saffron, and four guests:
tea       9.00
rice      6.00
saffron   11.00
guests    4.00
staples   15.00
total     26.00
known     26.00
dearest   11.00
perGuest  3.75
average   2.63
guarded   3.75
discount  5.00
delivery  5.00
tip       0.38
change    #REF!    there is no cell deposit`;

const PRINTED_BY_EXAMPLE = `export default async () => {
  const [lines, log] = [[], console.log];
  console.log = (line) => lines.push(line);
  await import(${JSON.stringify(join(root, "examples/spreadsheet.js"))});
  console.log = log;
  return lines.join("\\n");
};`;

test.each(ENGINES)("the spreadsheet example keeps each error's kind and details on %s", async (engine) => {
  const entry = join(projectFolder({ "main.js": PRINTED_BY_EXAMPLE }), "main.js");
  const { result } = await runOn(engine, await compiledModule(entry));
  expect(result).toBe(EXPECTED);
});
