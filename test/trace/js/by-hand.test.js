import { expect, test } from "vitest";
import { run } from "../../support/process.js";
import { projectFolder } from "../../support/trace.js";

function byHand(program) {
  const main = `import { origins, traceSource } from "snan/trace";
    const result = new Function(traceSource(${JSON.stringify(program)}, "formula.js").code)();
    process.stderr.write(JSON.stringify({ result, ...origins() }));`;
  return JSON.parse(run(process.execPath, ["main.mjs"], { cwd: projectFolder({ "main.mjs": main }) }).stderr);
}

test("a printed NaN has escaped, even as the first birth", () => {
  expect(byHand("console.log(0 / 0)").origins).toMatchObject([{ escaped: true, uses: [{ how: "printed" }] }]);
});

test("storing a NaN in a proxy runs only the traps that it would untraced", () => {
  const program = `const log = [];
    const traps = new Proxy({}, { get: (_, trap) => (...args) => (log.push(trap), Reflect[trap](...args)) });
    const list = new Proxy([1.5], traps);
    list[0] = 0 / 0;
    list.push(list[0]);
    return log;`;
  expect(byHand(program).result).toEqual(new Function(program)());
});
