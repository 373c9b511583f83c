// Where a NaN leaves JavaScript, and the built-ins other than Math's that make or carry one.
import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { inspect } from "../../../src/core/index.js";
import { observeGetters } from "../../../src/hosts/page/interceptors/getters.js";
import { origins, traceSource } from "../../../src/hosts/trace.js";
import { CLI, projectFolder, traceRun } from "../../support/trace.js";

let files = 0;

function trace(body) {
  const file = `edge-${files++}.js`;
  const value = new Function(traceSource(body, file).code)();
  return { value, found: origins().origins.filter((origin) => origin.file === file) };
}

test.each([
  ["return 'ab'.trim().charCodeAt(1 + 1) * 2", "charCodeAt", [2]],
  ["return ({ charCodeAt: () => Math.log(-1) }).charCodeAt(0)", "Math.log", [-1]],
  ["const d = new Date(0); d.setDate(undefined); return d.getDay()", "setDate", [undefined]],
  [
    "const d = new Date(0), set = 'setMonth'; d[set](undefined * 1); d[set](0 / 0); return +d",
    "*",
    [undefined, 1],
  ],
  ["const d = new Date('soon'); return new d.constructor(d).getDay()", "new Date", ["soon"]],
  ["class UTCDate extends Date {} return +new UTCDate('soon')", "new Date", ["soon"]],
  ["return [[0.5, Math.log(-1)], [[Math.sqrt(-1)]]].flat(2)[2]", "Math.sqrt", [-1]],
  ["return [1.5, -1].flatMap((x) => [x, Math.log(x)])[3]", "Math.log", [-1]],
])("%s", (body, operation, operands) => {
  expect(inspect(trace(body).value).details).toMatchObject({ operation, operands });
});

test.each([
  ["new URLSearchParams({ page: x })", "turned into text"],
  ["new URLSearchParams([['page', x]])", "turned into text"],
  ["new Headers({ age: x })", "turned into text"],
  ["Buffer.from([1, x])", "became an integer"],
  ["Uint8Array.from(Float64Array.of(x))", "became an integer"],
  ["Array.from({ length: x }, (_, i) => i)", "became a length"],
  ["new URLSearchParams({ page: { x } })", undefined],
  ["Uint8Array.from([x], (value) => value || 0)", undefined],
  ["Array.from([x])", undefined],
  ["new [].constructor(1, x)", undefined],
  ["(x | 0) === x || x !== x >>> 0", undefined],
  ["(x | 0) === 0", "became an integer"],
])("the use in %s is: %s", (use, how) => {
  const { found } = trace(`const x = Math.log(-1); ${use}`);
  expect(found.map(({ uses }) => uses.map((one) => one.how))).toEqual([how ? [how] : []]);
});

test("a package that moves its own invalid time from Date to Date has let nothing escape", () => {
  const cwd = projectFolder({
    "node_modules/dep/index.js": `exports.UTCDate = class extends Date {
        constructor(given) { super(); this.setTime(typeof given === "string" ? +new Date(given) : given); }
      };
      exports.parse = () => { const date = new Date(0), year = NaN; date.setUTCFullYear(year); return date; };`,
    "a.cjs": `const { UTCDate, parse } = require("dep");
      console.log([new UTCDate(new UTCDate("junk")), parse()].map((date) => isNaN(date)));`,
  });
  const { status, origins: found } = traceRun(["--fail", "a.cjs"], { cwd });
  expect(found.map(({ source, verdict }) => [source, verdict]).sort()).toEqual([
    ["NaN", "harmless"],
    ["new Date(given)", "harmless"],
  ]);
  expect(status).toBe(0);
});

test("a header is text", () => {
  const cwd = projectFolder({
    "a.cjs": `const response = new (require("node:http").ServerResponse)({});
      response.setHeader("age", response.age * 1);
      response.writeHead(200, { "content-length": response.size + 1 });`,
  });
  const found = traceRun(["a.cjs"], { cwd }).origins.map(({ line, uses }) => [line, uses[0]?.line]);
  expect(found.sort()).toEqual([
    [2, 2],
    [3, 3],
  ]);
});

test("a parser that compares the character past the end has not used a NaN", () => {
  const { value, found } = trace("let i = 0; while ('12'.charCodeAt(i) >= 48) i++; return i");
  expect([value, found.map(({ operation, uses }) => [operation, uses])]).toEqual([2, [["charCodeAt", []]]]);
});

test.each([
  ["'a'.charCodeAt(1) & 255", ["became zero bits"]],
  ["(31 + 'a'.charCodeAt(1)) | 0", ["became an integer"]],
])("masking the character past the end is told apart from using a sum of it: %s", (body, uses) => {
  expect(trace(`return ${body}`).found.map((origin) => origin.uses.map(({ how }) => how))).toEqual([uses]);
});

test("an input's valueAsNumber is a birth, with the text that it holds", () => {
  class HTMLInputElement {
    get value() {
      return "";
    }
    get valueAsNumber() {
      return Number.NaN;
    }
  }
  Object.assign(globalThis, { HTMLInputElement });
  observeGetters();
  expect(inspect(new HTMLInputElement().valueAsNumber).details).toMatchObject({
    operation: "valueAsNumber",
    operands: [""],
  });
});

test("bytes that leave are those of an untraced run, and writing them is a use", () => {
  const file = join(projectFolder(), "leave.mjs");
  writeFileSync(
    file,
    `import fs from "node:fs";
    import { serialize } from "node:v8";
    const show = (bytes) => console.log([...bytes].join());
    const bytes = Buffer.alloc(8), write = "writeDoubleLE";
    bytes[write](parseFloat("a")); show(bytes);
    new DataView(bytes.buffer).setFloat32(0, parseFloat("b")); show(bytes);
    show(serialize({ x: [parseFloat("c")] }));
    const floats = Float32Array.of(parseFloat("d")), out = process.argv[2];
    fs.writeFileSync(out, floats); show(fs.readFileSync(out));
    await fs.promises.writeFile(out, floats); show(fs.readFileSync(out));
    fs.createWriteStream(out).end(Buffer.from(floats.buffer), () => show(fs.readFileSync(out)));`,
  );
  const run = (...args) => spawnSync(process.execPath, [...args, file, `${file}.bin`], { encoding: "utf8" });
  const [plain, traced] = [run(), run(CLI, "run")];
  expect([plain.status, traced.stdout]).toEqual([0, plain.stdout]);
  expect(traced.stderr.match(/(?<=Used: ).*(?= at )/g).sort()).toEqual([
    "serialised",
    "written as bytes",
    "written as bytes",
  ]);
});

test("a package's read past the end is no suspect for an unrelated crash", () => {
  const folder = projectFolder({
    "node_modules/paths/index.js": "exports.isRoot = (path) => path.charCodeAt(0) === 47;",
    "main.cjs": "require('paths').isRoot(''); null.crash;",
  });
  const { stderr } = spawnSync(process.execPath, [CLI, "run", join(folder, "main.cjs")], {
    encoding: "utf8",
  });
  expect(stderr).toMatch(/reading .crash.*^snan: /ms);
  expect(stderr).not.toContain("Suspect");
});
