// Writes the unrolled JavaScript twins of the array kernels. Engines keep type feedback for each piece of
// source text, so every operation has a function of its own for each width.

/**
 * For each width, the loops that beat a copy into WebAssembly, and from what length. They win once the arrays
 * outgrow the caches, since a copy cannot overlap its waits for memory with arithmetic. SIMD gains too much
 * on `sqrt` and on most f32 work for a loop to win at any length.
 */
const SHORTEST = {
  64: [
    [2 ** 18, "scan dot add sub mul axpy addScalar subScalar mulScalar"],
    [2 ** 20, "sum min max div divScalar"],
  ],
  32: [[2 ** 22, "axpy"]],
};

/** Elements in one turn of a loop: `BLOCK` of src/array/workspace.ts. */
const STEP = 32;
const LANE_COUNT = 8;

const range = (count) => Array.from({ length: count }, (_, i) => i);
const at = (offset) => (offset === 0 ? "i" : `i + ${offset}`);
const indent = (lines) => lines.map((line) => `  ${line}`);

function total(terms) {
  const half = terms.length / 2;
  return half < 1 ? terms[0] : `(${total(terms.slice(0, half))} + ${total(terms.slice(half))})`;
}

// Reading each array first keeps the check of its type out of the loop. The mask, which is
// `LONGEST_FOR_LOOPS` of src/array/paths.ts, tells V8 that no index overflows or is negative.
const loop = (arrays, start, lines) => [
  arrays.map((array) => `${array}[0];`).join(" "),
  `let next = ${start};`,
  `for (const stop = end | 0; next < stop; next = (next + ${STEP}) | 0) {`,
  ...indent(["const i = next & 0x3fffffff;", ...lines]),
  "}",
];

const method = (parameters, lines) => [`run(${parameters}) {`, ...indent(lines), "},"];

/**
 * A pair of results is stored only once both are finite, so no NaN is ever written as a number. V8 does all
 * the bounds checks between two branches first, and would run out of registers with more than a pair.
 */
function map(formula, width) {
  const lines = range(STEP / 2).flatMap((pair) => {
    const [x, y, offset] = [`x${pair}`, `y${pair}`, 2 * pair];
    const finite =
      width === 64 ? `(${x} + ${y}) - (${x} + ${y}) >= 0` : `Math.abs(${x}) + Math.abs(${y}) < 3.4e38`;
    return [
      `const ${x} = ${formula(at(offset))}, ${y} = ${formula(at(offset + 1))};`,
      `if (!(${finite})) { stored = ${offset}; break; }`,
      `out[${at(offset)}] = ${x}; out[${at(offset + 1)}] = ${y};`,
    ];
  });
  const [hasB, hasK] = ["b", "k"].map((operand) => formula("i").includes(operand));
  return method(`a, ${hasB ? "b" : "_b"}, ${hasK ? "scalar" : "_scalar"}, out, start, end`, [
    hasK ? "const k = +scalar;" : "",
    "let stored = 0;",
    ...loop(hasB ? ["a", "b", "out"] : ["a", "out"], "start | 0", lines),
    "return next + stored;",
  ]);
}

/** A NaN in one lane settles the result, so the loop may stop there. The branches spare registers too. */
function sum(arrays) {
  const lanes = range(LANE_COUNT);
  const lines = range(STEP).flatMap((n) => {
    const lane = `s${n % LANE_COUNT}`;
    const add = `${lane} += ${arrays.map((array) => `${array}[${at(n)}]`).join(" * ")};`;
    return ((n + 1) * arrays.length) % 8 === 0 ? [add, `if (${lane} !== ${lane}) break;`] : [add];
  });
  return method(`a, ${arrays[1] ?? "_b"}, lanes, end`, [
    ...lanes.map((n) => `let s${n} = lanes[${n}];`),
    ...loop(arrays, "0", lines),
    ...lanes.map((n) => `lanes[${n}] = s${n};`),
    "return end;",
  ]);
}

/** Order cannot change an extreme, so one lane will do. Comparisons miss a zero's sign: a kernel takes over. */
function extreme(beats, loses) {
  const allLose = range(STEP).map((n) => `a[${at(n)}] ${loses}= best`);
  const lines = [
    `if (${allLose.join(" && ")}) continue;`,
    "let ordered = true;",
    `for (let j = i; j < i + ${STEP}; j++) {`,
    ...indent(["const x = a[j];", `if (x ${beats} best) best = x;`, "else if (x !== x) ordered = false;"]),
    "}",
    "if (!ordered || best === 0) break;",
  ];
  return method("a, _b, lanes, end", [
    "let best = lanes[0];",
    ...loop(["a"], "0", lines),
    "lanes[0] = best;",
    "return next;",
  ]);
}

function scan() {
  const lines = range(STEP / 8).flatMap((group) => [
    `const s${group} = ${total(range(8).map((n) => `a[${at(8 * group + n)}]`))};`,
    `if (s${group} !== s${group}) break;`,
  ]);
  return method("a, start, end", [...loop(["a"], "start | 0", lines), "return next;"]);
}

const WRITERS = {
  scan,
  sum: () => sum(["a"]),
  dot: () => sum(["a", "b"]),
  min: () => extreme("<", ">"),
  max: () => extreme(">", "<"),
  axpy: (width) => map((i) => `k * a[${i}] + b[${i}]`, width),
};
for (const [name, sign] of Object.entries({ add: "+", sub: "-", mul: "*", div: "/" })) {
  WRITERS[name] = (width) => map((i) => `a[${i}] ${sign} b[${i}]`, width);
  WRITERS[`${name}Scalar`] = (width) => map((i) => `a[${i}] ${sign} k`, width);
}

function loopsOf(width) {
  const members = SHORTEST[width].flatMap(([shortest, names]) =>
    names
      .split(" ")
      .flatMap((name) => [
        `${name}: {`,
        ...indent([`shortest: ${shortest},`, ...WRITERS[name](width)]),
        "},",
      ]),
  );
  return [`export const loops${width}: LoopTable = {`, ...indent(members), "};"].join("\n");
}

export const arrayLoops = `// Generated by scripts/array-loops.js.
import type { LoopTable } from "../array/loop-types.js";

${loopsOf(64)}

${loopsOf(32)}
`;
