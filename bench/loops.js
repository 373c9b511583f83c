// The unchecked loops that a user would write. Each is compiled anew, so that none shares type feedback.
import { setFlagsFromString } from "node:v8";

setFlagsFromString("--allow-natives-syntax");

const each = (statement) => `for (let i = 0; i < a.length; i++) ${statement}`;
const fold = (start, statement) => `let s = ${start}; ${each(statement)} return s;`;

const BODIES = {
  firstException: `${each("if (Number.isNaN(a[i])) return i;")} return -1;`,
  sum: fold("0", "s += a[i];"),
  dot: fold("0", "s += a[i] * b[i];"),
  min: fold("Infinity", "if (a[i] < s) s = a[i];"),
  max: fold("-Infinity", "if (a[i] > s) s = a[i];"),
  add: each("out[i] = a[i] + b[i];"),
  sub: each("out[i] = a[i] - b[i];"),
  mul: each("out[i] = a[i] * b[i];"),
  div: each("out[i] = a[i] / b[i];"),
  sqrt: each("out[i] = Math.sqrt(a[i]);"),
  axpy: each("out[i] = 1.5 * a[i] + b[i];"),
  "mul by a number": each("out[i] = a[i] * 1.1;"),
  "div by a number": each("out[i] = a[i] / 1.1;"),
  "add in place": each("out[i] += b[i];"),
};

let copies = 0;
/** V8 shares code and feedback between equal source texts. */
const compile = (source, parameters = ["a", "b", "out"]) =>
  new Function(...parameters, `${source} // ${copies++}`);

/** Gives a loop its best code. On a long array V8 would else stay in the slower code that it entered midway. */
const optimise = new Function(
  "loop",
  "run",
  "%PrepareFunctionForOptimization(loop); run(); run(); %OptimizeFunctionOnNextCall(loop); run(); return run;",
);

/** A loop that takes its arrays as arguments. In place of a name, it takes the formula for one element. */
export function plainLoop(name, arrays) {
  const loop = compile(BODIES[name] ?? each(`out[i] = ${name};`));
  return optimise(loop, () => loop(...arrays));
}

/** A loop over constants, whose addresses and lengths V8 compiles into the code. */
export function specialisedLoop(name, arrays) {
  const loop = compile(`const [a, b, out] = operands; return () => { ${BODIES[name]} };`, ["operands"])(
    arrays,
  );
  return optimise(loop, loop);
}
