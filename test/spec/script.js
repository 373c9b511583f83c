// Reads the .wast scripts of the WebAssembly specification's test suite.
import binaryen from "assemblyscript/binaryen";
import { assemble } from "../support/wat.js";

/** Lists as `{ items, text }`, atoms as strings. */
export function parseScript(source) {
  const token = /;;[^\n\r]*|\(;|;\)|[()]|(?:"(?:[^"\\]|\\.)*"|[^\s()";])+/gs;
  const open = [{ items: [] }];
  let commentDepth = 0;
  for (let match = token.exec(source); match; match = token.exec(source)) {
    const { 0: text, index } = match;
    if (text === "(;" || text === ";)") commentDepth += text === "(;" ? 1 : -1;
    else if (commentDepth > 0) token.lastIndex = index + 1;
    else if (text === "(") open.push({ items: [], start: index });
    else if (text === ")") {
      const { items, start } = open.pop();
      open.at(-1).items.push({ items, text: source.slice(start, index + 1) });
    } else if (!text.startsWith(";;")) open.at(-1).items.push(text);
  }
  return open[0].items;
}

export function stringBytes(literal) {
  const pieces = [...literal.slice(1, -1).matchAll(/\\u\{(\w+)\}|\\([0-9a-fA-F]{2})|\\?./gsu)];
  return Buffer.concat(
    pieces.map(([text, point, byte]) => {
      if (byte) return Buffer.from(byte, "hex");
      if (point) return Buffer.from(String.fromCodePoint(Number.parseInt(point, 16)));
      return Buffer.from({ "\\n": "\n", "\\r": "\r", "\\t": "\t" }[text] ?? text.replace(/^\\/, ""));
    }),
  );
}

function assembleWithBinaryen(text) {
  const module = binaryen.parseText(text);
  module.setFeatures(
    binaryen.Features.All & ~binaryen.Features.CustomDescriptors & ~binaryen.Features.CompactImports,
  );
  const bytes = module.emitBinary();
  module.dispose();
  return bytes;
}

/** Without float arithmetic a module would be left alone, which proves little. */
const SOME_ARITHMETIC = "(func (param f64) (result f64) (f64.sqrt (local.get 0)))";

/** A module's bytes, or `undefined` where no assembler can read it. wabt keeps code as written, but lacks GC. */
export function moduleBytes({ items, text }) {
  const strings = () => Buffer.concat(items.filter((item) => item[0] === '"').map(stringBytes));
  if (items.includes("binary")) return strings();
  const quoted = items.includes("quote") && strings().toString();
  const whole =
    quoted === false
      ? text.replace(/^\(module\s+definition/, "(module")
      : /^\s*\(module/.test(quoted)
        ? quoted.trim()
        : `(module ${quoted}\n)`;
  let refused;
  for (const assembler of [assemble, assembleWithBinaryen]) {
    try {
      const bytes = assembler(`${whole.slice(0, -1)}\n${SOME_ARITHMETIC})`);
      if (WebAssembly.validate(bytes)) return bytes;
      refused = bytes;
    } catch {}
  }
  return refused;
}
