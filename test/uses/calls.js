// Makes a call for each row of the table of uses, with `x` in the place that the row says is used.
import { ROWS } from "../../src/uses/table.js";

const HOLDERS = {
  "String.prototype": '"abc"',
  "Number.prototype": "(1.5)",
  "Array.prototype": "[3, 1]",
  "TypedArray.prototype": "Float64Array.of(3, 1)",
  "IntegerArray.prototype": "Int32Array.of(3, 1)",
  IntegerArray: "Int32Array",
  "DataView.prototype": "new DataView(new ArrayBuffer(16))",
  "Buffer.prototype": "Buffer.alloc(16)",
  "Storage.prototype": "localStorage",
  "Element.prototype": 'document.createElement("p")',
  "Document.prototype": "document",
  "CSSStyleDeclaration.prototype": "document.body.style",
  "CanvasRenderingContext2D.prototype": 'document.createElement("canvas").getContext("2d")',
  "OffscreenCanvasRenderingContext2D.prototype": 'new OffscreenCanvas(1, 1).getContext("2d")',
  "Window.prototype": "window",
  "CanvasGradient.prototype": 'new OffscreenCanvas(1, 1).getContext("2d").createLinearGradient(0, 0, 1, 1)',
  "WebGLRenderingContext.prototype": '(globalThis.gl1 ??= new OffscreenCanvas(1, 1).getContext("webgl"))',
  "WebGL2RenderingContext.prototype": '(globalThis.gl2 ??= new OffscreenCanvas(1, 1).getContext("webgl2"))',
  "ShadowRoot.prototype": 'document.createElement("p").attachShadow({ mode: "open" })',
  "WebSocket.prototype": 'new WebSocket(location.href.replace("http", "ws"))',
  "node:http.ServerResponse.prototype": 'new (require("node:http").ServerResponse)({})',
};

const inModule = (path) => path.replace(/^node:[\w/]+/, 'require("$&")');

function holderOf({ owner, part }) {
  if (part === "receiver") return "x";
  if (part === "elements") return owner === "Array.prototype" ? "list(1, x)" : "Float64Array.of(1, x)";
  return HOLDERS[owner] ?? owner.replace(/(.*)\.prototype$/, "new $1()");
}

function usedArgument({ part, field, sort }) {
  if (part === "results") return "() => x";
  if (part === "json" || part === "list") return "list(x)";
  if (part === "keys") return "list(list(x, 1))";
  if (part !== "contents") return "x";
  if (field === "length") return "{ length: x }";
  const list = sort === "text" ? 'list(list("key", x))' : "list(x)";
  return field ? `{ ${field}: ${list} }` : list;
}

function callsOf(row) {
  const { name, owner, part, first, last } = row;
  const callee = owner ? `${holderOf(row)}.${name}` : inModule(name);
  // Without `new`, it takes no argument.
  const prefix = name === "Date" ? "new " : "";
  const method = owner ? `${holderOf(row).replace(/\bx\b/, "(1)")}.${name}` : callee;
  if (part === "receiver" || part === "elements") return [{ row, method, call: `${callee}()` }];
  // What comes before must only let a callback be called.
  const filler = part === "results" ? (owner ? '"b"' : "[1]") : "0";
  const positions = new Set([first, Math.min(last, first + 4)]);
  return [...positions].map((position) => ({
    row,
    method,
    call: `${prefix}${callee}(${[...Array(position).fill(filler), usedArgument(row)].join(", ")})`,
  }));
}

/** `method` is an expression for the built-in, which an engine may lack. */
export const CALLS = ROWS.flatMap(callsOf);

/** The body of a function of `x` and `require`, which gives for each call the name of what it threw. */
export function outcomesSource(calls) {
  const cases = calls.map(({ method, call }) => `[() => ${method}, () => ${call}]`);
  return `checked.uses({ strict: true });
    const list = (...values) => values;
    return [${cases.join(",\n")}].map(([find, call]) => {
      unchecked.operators();
      try { if (typeof find() !== "function") return "absent"; } catch { return "absent"; }
      try { call(); } catch (error) { return error.name; }
      return "silent";
    });`;
}

/** A script in which call `i` is on line `i + 2`, with a NaN that is born there. It logs the lines of the absent ones. */
export function tracedSource(calls) {
  const lines = calls.map(({ row, method, call }, i) => {
    // The holder is in a variable, as it usually is.
    const [, holder, rest] = row.owner ? call.match(new RegExp(`^(.*)(\\.${row.name}\\(.*)$`)) : [];
    const made = holder ? `const holder = ${holder}; holder${rest}` : call;
    const x = row.isTolerant ? "Gap.defer()" : 'Number("a")';
    return `attempt(${i + 2}, () => ${method}, () => { const x = ${x}; ${made}; });`;
  });
  return `const list = (...values) => values, absent = []; function attempt(line, find, call) { try { if (!find()) throw 0; } catch { return absent.push(line); } try { call(); } catch {} }
${lines.join("\n")}
console.log(JSON.stringify(absent));`;
}

/** The calls of which the report has no use. A condition counts only under `strict`, and so not for the tracer. */
export function unseenCalls(calls, origins, absent) {
  const lines = new Set(origins.filter(({ verdict }) => verdict === "fact").map(({ line }) => line));
  return calls
    .filter(({ row }, i) => row.sort !== "condition" && !lines.has(i + 2) && !absent.includes(i + 2))
    .map(({ call }) => call);
}
