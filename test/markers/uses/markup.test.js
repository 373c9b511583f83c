// Showing a number is a use: in JSX as it is written, and as each compiler leaves it.
import { transformSync } from "esbuild";
import { describe, expect, test } from "vitest";
import * as snan from "../../../src/core/index.js";
import { compileOperators } from "../../../src/markers/compile.js";
import { raised } from "../../support/values.js";
import { evaluate } from "../marked.js";

const Own = snan.defineException("Own", "own");
const element = (...parts) => parts;
const React = { createElement: element, jsx: element, jsxs: element, jsxDEV: element, Fragment: "" };
const mark = (code, file) => compileOperators(code, file, undefined, { isEsm: true })?.code ?? code;
const plain = (code, options) => transformSync(code, { loader: "jsx", ...options }).code;

const WAYS = {
  "as written": (code) => mark(code, "a.jsx"),
  "with createElement": (code) => mark(plain(code), "a.js"),
  "with the automatic runtime": (code) => mark(plain(code, { jsx: "automatic" }), "a.js"),
  "in development": (code) => mark(plain(code, { jsx: "automatic", jsxDev: true }), "a.js"),
};

describe.each(Object.keys(WAYS))("%s", (way) => {
  function render(markup, x) {
    const source = `import React from "react"; const Price = 0; export const view = (x, list, record) => ${markup};`;
    const module = {};
    evaluate(plain(WAYS[way](source), { format: "cjs" }), {
      module,
      require: (name) => (name === "snan" ? snan : React),
    });
    return module.exports.view(x, ["", [null, x]], { name: null, width: x });
  }

  test.each([
    "<td>{x}</td>",
    "<td>Total: {x * 2} <b /></td>",
    "<>{x}</>",
    "<td title={x} />",
    "<svg><circle data-r={list ? x : 0} /></svg>",
    "<td>{x && <b />}</td>",
    "<td>{list}</td>",
    "<td {...record} />",
    "<Price><td>{x}</td></Price>",
  ])("%s raises", (markup) => {
    expect(raised(() => render(markup, Own.defer()))).toBeInstanceOf(Own);
    expect(raised(() => render(markup, NaN))).toBeInstanceOf(snan.UntaggedNaN);
    expect(render(markup, 1)).toBeInstanceOf(Array);
  });

  test.each([
    "<td style={{ width: x }} />",
    "<td style={{ x }} />",
    "<td style={record} />",
    "<td style={{ ...record, top: 0 }} />",
  ])("%s raises for a deferred exception only", (markup) => {
    expect(raised(() => render(markup, Own.defer()))).toBeInstanceOf(Own);
    expect(render(markup, NaN)).toBeInstanceOf(Array);
  });

  test.each([
    "<Price amount={x}>{x}</Price>",
    "<td key={x} onClick={() => x} />",
    "Number.isNaN(x) ? <td>{x}</td> : <b />",
  ])("%s only passes it", (markup) => expect(render(markup, Own.defer())).toBeInstanceOf(Array));
});
