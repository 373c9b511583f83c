import { expect, test } from "vitest";
import { parseFrame } from "../../../src/trace/model/frames.js";

test.each([
  ["    at /a/saved (copy)/b.js:3:4", undefined, "/a/saved (copy)/b.js", 3],
  ["    at f (C:\\Program Files (x86)\\b.js:3:4)", "f", "C:\\Program Files (x86)\\b.js", 3],
  ["    at async Object.adds (twice) (file:///a/b%20(1.js:3:4)", "Object.adds (twice)", "/a/b (1.js", 3],
  ["    at f (b (1).js:3)", "f", "b (1).js", 3],
  ["f@http://host/@fs/b.js:3:4", "f", "http://host/@fs/b.js", 3],
  ["    at Array.map (<anonymous>)", "Array.map", undefined, null],
  ["    at eval (eval at f (/a/b.js:3:4), <anonymous>:1:2)", "eval", undefined, null],
  ["    at f (wasm://wasm/0a:wasm-function[2]:0x1f)", "f", "wasm://wasm/0a", null],
])("%s", (text, name, file, line) => {
  expect(parseFrame(text)).toMatchObject({ name, file, line });
});
