// A program may hold this release and the previous one, through its dependencies.
import { cpSync, existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, inject, test } from "vitest";
import { root } from "../support/bundle.js";
import { BARE, compileC, compileRust } from "../support/native.js";
import { output, scratchFolder, writeFiles } from "../support/process.js";
import { previousRelease, RELEASES } from "../support/release.js";

const PROGRAM = `
import assert from "node:assert/strict";
const load = async (name) => ({ ...(await import(name + "/array")), ...(await import(name + "/json")), ...(await import(name)) });
const copies = [];
for (const name of process.argv.slice(2)) {
  copies.push(await load(name));
  copies.at(-1).deferring.log(0);
}
let count = 0;
for (const a of copies) for (const b of copies) {
  const Kind = a.defineException("Kind" + count++, ({ id }) => "number " + id);
  const value = Kind.defer({ id: 1 }, { cause: Kind.defer({ id: 2 }) });
  const array = Kind.poison(new Float32Array(2), { id: 1 }, { cause: Kind.defer({ id: 2 }) });
  for (const exception of [
    b.inspect(value),
    b.inspect(b.inspect(value).deferObject()),
    b.inspect(b.parse(a.stringify(value))),
    b.inspectAt(b.importLedger(array.slice(), a.exportLedger(array)), 1),
  ]) {
    assert.ok(exception instanceof Kind && exception.cause instanceof Kind);
    assert.deepEqual([exception.message, exception.cause.message], ["number 1", "number 2"]);
    assert.match(exception.origin, /^ +at .*main.js/);
  }
  assert.equal(b.inspect(NaN).suspects[0].name, Kind.name);
  assert.equal(b.inspect(Math.fround(value)).suspects[0].name, Kind.name);
  assert.match(b.inspect(a.attempt(() => b.checked.div(1, 0))).message, /DivisionByZero/);
  b.configure({ capacity: 100 + count });
  for (let id = 0; id < 500; id++) Kind.defer({ id });
  assert.equal(b.inspect(value).details.id, 1);
  a.clear();
  assert.equal(b.inspect(value).resolution, "kind");
}
console.log(count);`;

const ORDERS = ["snan previous", "previous snan"];
const withEachRelease = (cases) => RELEASES.flatMap((release) => cases.map((one) => [release, one]));

test.each(withEachRelease(ORDERS))("%s works in one thread with this release: %s", (release, order) => {
  const cwd = scratchFolder({ "main.js": PROGRAM }, inject("project"));
  for (const part of ["package.json", "dist"])
    cpSync(join(previousRelease(release), part), join(cwd, "node_modules/previous", part), {
      recursive: true,
    });
  expect(output(process.execPath, ["main.js", ...order.split(" ")], { cwd })).toBe("4\n");
});

const MARKED = `import { checked, deferring, defineException, inspect } from "snan";
const missing = defineException("Missing", "missing").defer();
const nameOf = (run) => { try { return inspect(run())?.name; } catch (error) { return "raised " + error.name; } };
console.log([
  () => { checked.uses(); return [3, missing].sort((a, b) => a - b); },
  () => { checked.uses(); return JSON.stringify({ missing }); },
  () => { checked.uses(); return (missing * 2).toFixed(1); },
  () => { checked.operators(); return 1 / Number("0"); },
  () => { deferring.operators(); return 1 / Number("0"); },
  () => { deferring.operators({ carrier: "object" }); return missing + 1; },
].map(nameOf).join());`;

test.each(withEachRelease([false, true]))(
  "code that %s compiled runs (minified: %s)",
  async (release, isMinified) => {
    const folder = release === RELEASES[0] ? "operators" : "markers";
    const compiler = pathToFileURL(join(previousRelease(release), `dist/esm/${folder}/compile.js`));
    const { compileOperators } = await import(compiler.href);
    const { code } = compileOperators(MARKED, "main.js", { inputMap: () => undefined, isMinified });
    const cwd = scratchFolder({ "main.js": code }, inject("project"));
    for (const flags of [[], ["--import", "snan/register"]]) {
      expect(output(process.execPath, [...flags, "main.js"], { cwd })).toBe(
        "raised Missing,raised Missing,raised Missing,raised DivisionByZero,DivisionByZero,Missing\n",
      );
    }
  },
);

test("code that the latest release compiled by the setting runs, and is not compiled again", () => {
  const cwd = scratchFolder(
    {
      "package.json":
        '{ "type": "module", "snan": { "uses": ["*.js"], "strict": true, "untagged": "warn" } }',
      "main.js": `import { configure, defineException } from "snan";
        configure({ onUntagged: ({ operation }) => console.log(operation) });
        console.log(Number("a") < 1);
        try { if (defineException("Own", "own").defer()); } catch (error) { console.log(error.name); }`,
    },
    inject("project"),
  );
  output(process.execPath, [join(previousRelease(), "dist/esm/cli/main.js"), "compile", "."], { cwd });
  for (const flags of [[], ["--import", "snan/operators"]])
    expect(output(process.execPath, [...flags, "main.js"], { cwd })).toBe("lt\nfalse\nOwn\n");
});

test.each(["a76a9cf", ...RELEASES])("modules that %s compiled run", (release) => {
  const folder = previousRelease(release);
  const cwd = scratchFolder(
    {
      "module.ts": `import { checked, defer, unwrap } from "snan/assembly";
        export function momentum(mass: f64, speed: f64): f64 { return unwrap(defer(1, speed) * mass); }
        export function density(mass: f64, volume: f64): f64 { return checked.div(mass, volume); }`,
      "main.js": `import { readFileSync } from "node:fs"; import { defineException } from "snan"; import { link } from "snan/wasm";
        const snan = link({ 1: { kind: defineException("TooFast", "too fast"), fields: ["speed"] } });
        for (const file of process.argv.slice(2)) {
          const { momentum, density } = (await WebAssembly.instantiate(readFileSync(file), { snan })).instance.exports;
          for (const call of [() => momentum(1, 4e8), () => density(1, 0)]) try { call(); } catch (error) { console.log(JSON.stringify(error.details)); }
        }`,
    },
    inject("project"),
  );
  const old = scratchFolder({ "module.ts": readFileSync(join(cwd, "module.ts")) });
  cpSync(join(folder, "assembly"), join(old, "node_modules/snan/assembly"), { recursive: true });
  output(join(root, "node_modules/.bin/asc"), ["module.ts", "--use", "abort=", "-o", join(cwd, "as.wasm")], {
    cwd: old,
  });
  const read = (file) => readFileSync(join(folder, "examples", file), "utf8");
  const modules = {
    "c.wasm": compileC(
      {
        "physics.c": read("c/physics.c").replace(
          '"snan.h"',
          JSON.stringify(join(folder, existsSync(join(folder, "c")) ? "c" : "examples/c", "snan.h")),
        ),
      },
      BARE,
    ),
  };
  if (existsSync(join(folder, "rust")))
    modules["rust.wasm"] = compileRust(read("rust/physics.rs"), [], folder);
  const files = ["as.wasm", ...Object.keys(modules)];
  expect(output(process.execPath, ["main.js", ...files], { cwd: writeFiles(cwd, modules) })).toBe(
    '{"speed":400000000}\n{"operation":"div","operands":[1,0]}\n'.repeat(files.length),
  );
});
