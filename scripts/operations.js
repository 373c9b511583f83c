// The one table of operations. Every language's helpers, and the numbers by which a module names them, come from it.
// A row's place is its number. Compiled modules hold those, so only ever append, and then run `npm run generate`.
//
// Each language has an expression in the operands `a` and `b`. One that a row leaves out is written by hand.
//   mayOverflow  Finite operands can give an infinity.    isPole    Every such infinity is exact.
//   swallows     It can give a number for a NaN.          isMath    `Math` has a function of this name.

export const snakeCase = (name) => name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);

const OVERFLOWS = { mayOverflow: true };
const POLE = { mayOverflow: true, isPole: true };

function operator(name, sign, more) {
  const all = `a ${sign} b`;
  return { name, arity: 2, sign, js: all, assembly: all, c: all, rust: all, ...more };
}

function relation(name, all, more) {
  return { name, arity: 2, gives: "bool", js: all, assembly: all, c: all, rust: all, ...more };
}

/** A function that C's maths library has too. An f32 is computed as an f64 and rounded. */
function libm(name, more) {
  const { arity = 1 } = more ?? {};
  const operands = arity === 1 ? "a" : "a, b";
  return {
    name,
    arity,
    isMath: true,
    js: `Math.${name}(${operands})`,
    assembly: `<T>Math.${name}(${operands})`,
    c: `__builtin_${name}(${operands.replace(/\w/g, "(double)$&")})`,
    rust: `unsafe { math::libm::${name}(${operands}) }`,
    ...more,
  };
}

/** The same, where `rust/src/math.rs` has JavaScript's rule. */
function own(name, more) {
  return libm(name, { rust: `math::${snakeCase(name)}(${more?.arity === 2 ? "a, b" : "a"})`, ...more });
}

const instruction = (name, more) => own(name, { assembly: `${name}<T>(a)`, ...more });
const extreme = (name) =>
  own(name, { arity: 2, isVariadic: true, assembly: `${name}<T>(a, b)`, c: `snan_js_${name}(a, b)` });

// biome-ignore format: a table
export const OPERATIONS = [
  { name: "unwrap", arity: 1 },
  operator("add", "+", OVERFLOWS),
  operator("sub", "-", OVERFLOWS),
  operator("mul", "*", OVERFLOWS),
  operator("div", "/", OVERFLOWS),
  operator("rem", "%", { c: "__builtin_fmod(a, b)" }),
  own("pow", { ...OVERFLOWS, arity: 2, swallows: true, c: "snan_js_pow(a, b)" }),
  libm("atan2", { arity: 2 }),
  libm("hypot", { ...OVERFLOWS, arity: 2, isVariadic: true, swallows: true }),
  extreme("min"),
  extreme("max"),
  own("copySign", { arity: 2, isMath: false, swallows: true, js: "copySign(a, b)", assembly: "copysign<T>(a, b)", c: "__builtin_copysign(a, b)" }),
  own("imul", { arity: 2, swallows: true, c: "(int32_t)(snan_js_uint32(a) * snan_js_uint32(b))" }),
  relation("lt", "a < b"),
  relation("le", "a <= b"),
  relation("gt", "a > b"),
  relation("ge", "a >= b"),
  relation("compare", "a < b ? -1 : a > b ? 1 : 0", { gives: "i32", rust: "(a > b) as i32 - (a < b) as i32" }),
  { name: "clamp", arity: 3, js: "Math.min(Math.max(a, b), c)" },
  { name: "neg", arity: 1, js: "-a", assembly: "-a", c: "-a", rust: "-a" },
  { name: "toInt32", arity: 1, gives: "i32", js: "a | 0", assembly: "i32(Math.imul(a, 1))" },
  own("clz32", { swallows: true, c: "snan_js_clz32(a)" }),
  own("fround", { ...OVERFLOWS, assembly: "<T>f32(a)", c: "(float)a", rust: "a as f32 as f64" }),
  own("f16round", { ...OVERFLOWS, js: "f16round(a)", assembly: "<T>fromBits(toBits(a, Format.F16), Format.F16)", c: "snan_js_f16round(a)" }),
  instruction("abs", { c: "__builtin_fabs(a)" }),
  libm("acos"),
  own("acosh", { c: "snan_js_acosh(a)" }),
  libm("asin"),
  own("asinh"),
  libm("atan"),
  own("atanh", POLE),
  libm("cbrt"),
  instruction("ceil"),
  libm("cos"),
  libm("cosh", OVERFLOWS),
  libm("exp", OVERFLOWS),
  libm("expm1", OVERFLOWS),
  instruction("floor"),
  libm("log", POLE),
  libm("log10", POLE),
  libm("log1p", POLE),
  libm("log2", POLE),
  own("round", { c: "snan_js_round(a)" }),
  own("sign", { c: "a == 0 ? a : a < 0 ? -1 : 1" }),
  libm("sin"),
  libm("sinh", OVERFLOWS),
  instruction("sqrt"),
  libm("tan"),
  libm("tanh"),
  instruction("trunc"),
];

export const parametersOf = ({ arity }) => ["a", "b", "c"].slice(0, arity).join(", ");
