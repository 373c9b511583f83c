import asc from "assemblyscript/asc";

const source = "export function f(x: f64, n: i32): f64 { return Math.sin(x) ** 1.5 + [0.1, 1e-7, NaN][n] }";
console.log((await asc.compileString(source, { optimizeLevel: 1, runtime: "stub" })).text);
