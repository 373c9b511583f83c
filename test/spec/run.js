// Usage: run.js CHECKOUT, of the WebAssembly specification's test suite. Runs each script twice, plain and traced.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { traceWasm } from "snan/trace";
import { argumentValue, compileAssertion, involvesFloats, isNumericAssertion, outcome } from "./actions.js";
import { moduleBytes, parseScript, stringBytes } from "./script.js";

const counts = new Map();
const failures = [];
const count = (label) => counts.set(label, (counts.get(label) ?? 0) + 1);
const isName = (item) => typeof item === "string" && item.startsWith("$");
const textOf = (literal) => stringBytes(literal).toString();

/** The instances of one run of a script. */
function createWorld() {
  const constant = (value, initial) => new WebAssembly.Global({ value }, initial);
  const prints = ["", "_i32", "_i64", "_f32", "_f64", "_i32_f32", "_f64_f64"].map((suffix) => [
    `print${suffix}`,
    () => {},
  ]);
  const spectest = {
    ...Object.fromEntries(prints),
    ...{ global_i32: constant("i32", 666), global_i64: constant("i64", 666n) },
    ...{ global_f32: constant("f32", 666.6), global_f64: constant("f64", 666.6) },
    table: new WebAssembly.Table({ element: "anyfunc", initial: 10, maximum: 20 }),
    memory: new WebAssembly.Memory({ initial: 1, maximum: 2 }),
  };
  return { imports: { spectest }, named: new Map(), current: undefined };
}

function rewriteModule(form, fail) {
  const bytes = moduleBytes(form);
  if (!bytes || !WebAssembly.validate(bytes)) {
    count(bytes ? "modules skipped: this engine refuses them" : "modules skipped: no assembler reads them");
    return undefined;
  }
  const traced = traceWasm(bytes);
  if (!WebAssembly.validate(traced.bytes) || traced.warning?.includes("once rewritten"))
    fail("invalid once rewritten");
  else if (traced.warning) count(`modules declined: ${traced.warning.replace(/.*untraced: /, "")}`);
  else
    count(
      traced.bytes.length > bytes.length ? "modules rewritten and valid" : "modules with nothing to rewrite",
    );
  return [{ bytes, imports: {} }, traced];
}

function instantiate(worlds, versions, name, fail) {
  const [plain, traced] = worlds.map((world, i) => {
    world.current = undefined;
    const result = outcome(() => {
      const imports = { ...world.imports, ...versions[i].imports };
      world.current = new WebAssembly.Instance(new WebAssembly.Module(versions[i].bytes), imports).exports;
    });
    world.named.set(name, world.current);
    return result;
  });
  if (plain !== traced) fail(`instantiation: ${plain} when plain, ${traced} when traced`);
}

function runAction(worlds, kind, action, expected, fail) {
  const rest = action.items.slice(1);
  const name = isName(rest[0]) ? rest.shift() : undefined;
  const [field, ...args] = rest;
  const targets = worlds.map((world) => (name ? world.named.get(name) : world.current)?.[textOf(field)]);
  if (!targets[0]) return count("assertions skipped with their module");
  if (kind === "assert_return" && action.items[0] === "invoke" && isNumericAssertion(args, expected)) {
    const check = compileAssertion(args, expected);
    const [plain, traced] = targets.map((target) => outcome(() => check(target)));
    const label = involvesFloats([...args, ...expected]) ? "float assertions" : "other assertions";
    if (plain !== "same") return count("assertions skipped: they fail untraced too");
    if (traced === "payload") return count(`${label} that hold apart from a NaN's payload`);
    return traced === "same" ? count(`${label} that hold`) : fail(traced);
  }
  const values = args.map(argumentValue);
  const [plain, traced] = targets.map((target) =>
    outcome(() => (action.items[0] === "get" ? target.value : target(...values))),
  );
  return plain === traced
    ? count("traps and other actions with the same outcome")
    : fail(`${plain} when plain, ${traced} when traced`);
}

function runScript(file) {
  const worlds = [createWorld(), createWorld()];
  const definitions = new Map();
  for (const form of parseScript(readFileSync(file, "utf8"))) {
    const fail = (reason) => failures.push(`${file}: ${reason}: ${form.text.slice(0, 150)}`);
    const [kind, subject, ...rest] = form.items;
    if (kind === "module" && subject === "definition") definitions.set(rest[0], rewriteModule(form, fail));
    else if (kind === "module" && subject === "instance")
      instantiate(worlds, definitions.get(rest[1]), rest[0], fail);
    else if (kind === "module") instantiate(worlds, rewriteModule(form, fail), subject, fail);
    else if (kind === "register")
      for (const world of worlds)
        world.imports[textOf(subject)] = rest[0] ? world.named.get(rest[0]) : world.current;
    else if (kind === "invoke") runAction(worlds, kind, form, [], fail);
    else if (/^(invoke|get)$/.test(subject?.items?.[0])) runAction(worlds, kind, subject, rest, fail);
    else if (kind === "assert_trap" || kind === "assert_unlinkable") {
      instantiate(
        worlds.map((world) => ({ ...world })),
        rewriteModule(subject, fail),
        undefined,
        fail,
      );
    }
  }
}

const checkout = process.argv[2];
if (!checkout) {
  console.error("usage: npm run spec -- CHECKOUT");
  process.exit(2);
}
const scripts = readdirSync(checkout, { recursive: true }).filter((name) => name.endsWith(".wast"));
for (const name of scripts.sort()) runScript(join(checkout, name));

for (const failure of failures) console.log(failure);
for (const [label, total] of [...counts].sort()) console.log(`${String(total).padStart(7)} ${label}`);
console.log(`${scripts.length} scripts, ${failures.length} failures`);
process.exitCode = failures.length > 0 || scripts.length === 0 ? 1 : 0;
