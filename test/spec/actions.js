// Runs a script's actions. Numbers go in and out through memory, so that NaNs keep their bits.
import { assemble } from "../support/wat.js";

const isNumeric = ({ items }) => /^([if](32|64)|v128)\.const$/.test(items[0]);
const typeOf = ({ items }) => items[0].split(".")[0];
const ANY_NAN = /nan:(canonical|arithmetic)/g;

export function isNumericAssertion(args, expected) {
  return [...args, ...expected].every(isNumeric);
}

export function involvesFloats(values) {
  return values.some(({ text }) => /^\((f32|f64|v128\.const f)/.test(text));
}

function compare(view, { items }, actualAt, expectedAt) {
  const [shape, ...lanes] = items[0] === "v128.const" ? items.slice(1) : items;
  const width = Number(shape.match(/\d+/)[0]) / 8;
  const read = (at) => (width === 8 ? view.getBigUint64(at, true) : view[`getUint${8 * width}`](at, true));
  const isNaNAt = (at) => width >= 4 && Number.isNaN(view[`getFloat${8 * width}`](at, true));
  return lanes.map((lane, i) => {
    const [actual, expected] = [actualAt + i * width, expectedAt + i * width];
    if (read(actual) === read(expected)) return "same";
    if (!isNaNAt(actual) || !isNaNAt(expected)) return "different";
    return lane.match(ANY_NAN) ? "same" : "payload";
  });
}

/** Gives a function of the export: "same", "payload" where only a NaN's payload differs, or "different". */
export function compileAssertion(args, expected) {
  const results = expected.map(typeOf);
  const stores = expected.map(
    (value, i) => `(local.set ${i}) (${results[i]}.store (i32.const ${32 * i}) (local.get ${i}))
      (${results[i]}.store (i32.const ${32 * i + 16}) ${value.text.replace(ANY_NAN, "nan")})`,
  );
  const driver = new WebAssembly.Module(
    assemble(`(module (import "under" "test" (func (param ${args.map(typeOf).join(" ")}) (result ${results.join(" ")})))
      (memory (export "memory") 1)
      (func (export "run") (local ${results.join(" ")}) (call 0 ${args.map(({ text }) => text).join(" ")}) ${stores.reverse().join(" ")}))`),
  );
  return (test) => {
    const { run, memory } = new WebAssembly.Instance(driver, { under: { test } }).exports;
    run();
    const lanes = expected.flatMap((value, i) =>
      compare(new DataView(memory.buffer), value, 32 * i, 32 * i + 16),
    );
    return ["different", "payload"].find((verdict) => lanes.includes(verdict)) ?? "same";
  };
}

export function argumentValue(value) {
  if (!isNumeric(value)) return value.items[0] === "ref.null" ? null : Number(value.items[1]);
  if (typeOf(value) === "v128") return undefined;
  const bytes = assemble(`(module (global (export "value") ${typeOf(value)} ${value.text}))`);
  return new WebAssembly.Instance(new WebAssembly.Module(bytes)).exports.value.value;
}

/** What happened, in a form that two instances can agree on. */
export function outcome(act) {
  try {
    return [act()]
      .flat()
      .map((value) => (Object(value) === value ? typeof value : String(value)))
      .join();
  } catch (error) {
    return `threw ${error?.constructor.name}`;
  }
}
