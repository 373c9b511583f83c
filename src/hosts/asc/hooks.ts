// Steps into the compiler where it emits an operation. Only there are the operands' types known, so
// inference, generics and overloads stay the compiler's own, and integer code comes out unchanged.
import { Checks, type Kept, testFor } from "./checks.js";
import type {
  AssemblyScript,
  Callee,
  Code,
  Compiler,
  Element,
  Global,
  Node,
  Program,
  Type,
} from "./compiler.js";
import { FORMULA_STEPS, Formulas } from "./formulas.js";
import type { Markers } from "./markers.js";
import { type VectorRule, vectorRule } from "./vectors.js";

type Wrap = (code: Code, type: Type) => Code;
// biome-ignore lint/suspicious/noExplicitAny: each method of the compiler has parameters of its own
type Method = (...args: any[]) => Code;
type Hook = (original: Method, ...args: never[]) => Code;

const OPERATORS = ["Add", "Sub", "Mul", "Div", "Rem", "Pow", "Lt", "Le", "Gt", "Ge"];
const MATH = /^~lib\/(?:math\/NativeMathf?|bindings\/dom\/Math)\.(\w+)$/;
const BUILT_IN = /^~lib\/builtins\/(?:f32\.|f64\.)?(abs|ceil|copysign|floor|max|min|nearest|sqrt|trunc)$/;
const OPERATION_OF: Record<string, string> = { copysign: "copySign", mod: "rem", nearest: "round" };
const TO_TEXT = /^~lib\/(number|array|staticarray|typedarray)\/.*#(toString|join)$/;
const SORT = /^~lib\/(array|staticarray|typedarray)\/.*#sort$/;
/** These can fail, and have no helper whose name the failure could take. */
const UNCHECKED_MATH = ["exp2", "scalbn", "sincos"];
const TO_INTEGERS = /^~lib\/typedarray\/(Int|Uint)\w+#set</;

/** Each hook stands in for the compiler's method of its name. */
function hooksFor(as: AssemblyScript, compiler: Compiler, { library, markingAt }: Markers) {
  const checks = new Checks(as, compiler, library);
  const formulas = new Formulas(compiler, checks);
  const modeAt = (range: Node["range"]) => markingAt(range).mode;
  const wraps = new Map<Node, Wrap>();
  const open: Node[] = [];
  const isMarked = (node: Node) => modeAt(node.range) !== "off";
  const steps = {
    [as.Token.Plus_Plus]: "add",
    [as.Token.Minus_Minus]: "sub",
    [as.Token.Minus]: "neg",
  };

  /** Runs `compile`, and passes the code of each of `nodes` through `wrap`. */
  function wrapping(nodes: Node[], wrap: Wrap, compile: () => Code): Code {
    for (const node of nodes) wraps.set(node, wrap);
    const code = compile();
    for (const node of nodes) wraps.delete(node);
    return code;
  }

  /** Runs `compile`, and keeps the value of each of `nodes` that is a float or a vector. */
  function keeping(nodes: Node[], compile: () => Code): [result: Code, operands: Kept[]] {
    const operands: Kept[] = [];
    const keep: Wrap = (code, type) => {
      if (!type.isFloatValue && !type.isVectorValue) return code;
      const operand = checks.keep(code, type);
      operands.push(operand);
      return operand.code;
    };
    return [wrapping(nodes, keep, compile), operands];
  }

  function warnUnchecked(name: string, call: Node): void {
    checks.warn(
      call,
      `${name} hands an exception on, but a failure that it makes is found only at the next step or use`,
    );
  }

  function vectorCall({ operation, test, lane: named }: VectorRule, call: Node, compile: () => Code): Code {
    const { currentFlow: flow, program } = compiler;
    const [given] = call.typeArguments ?? [];
    const lane = named
      ? as.Type[named]
      : given &&
        program.resolver.resolveType(
          given,
          flow,
          flow.sourceFunction,
          flow.contextualTypeArguments,
          as.ReportMode.Swallow,
        );
    if (lane?.isFloatValue && !test) warnUnchecked(operation, call);
    if (!lane?.isFloatValue || !test) return compile();
    const [result, operands] = keeping(call.args ?? [], compile);
    return operands.length > 0 ? checks.afterVector(test, operation, result, lane, operands) : result;
  }

  function mathCall(name: string | undefined, args: Node[], call: Node, compile: () => Code): Code {
    const operation = name && (OPERATION_OF[name] ?? name);
    const mode = modeAt(call.range);
    const test = operation && testFor(operation, mode);
    if (name && UNCHECKED_MATH.includes(name) && mode !== "uses") warnUnchecked(`Math.${name}`, call);
    if (!operation || !test) return compile();
    const [result, operands] = keeping(args, compile);
    const type = compiler.currentType;
    if (!type.isFloatValue || operands.length === 0) return result;
    return checks.after(test, operation, result, type, operands, call);
  }

  function binary(operation: string) {
    return (original: Method, left: Code, right: Code, type: Type, ...rest: unknown[]) => {
      const node = open.at(-1);
      const test = node && type.isFloatValue && testFor(operation, modeAt(node.range));
      if (!node || !test) return original(left, right, type, ...rest);
      if (modeAt(node.range) === "deferring" && FORMULA_STEPS.includes(operation))
        return formulas.step(operation, left, right, type, (a, b) => original(a, b, type, ...rest));
      const [a, b] = [checks.keep(left, type), checks.keep(right, type)];
      return checks.after(test, operation, original(a.code, b.code, type, ...rest), type, [a, b], node);
    };
  }

  // These fail only for a NaN operand, so a test of it comes before any assignment.
  function unary(original: Method, node: Node, ...rest: unknown[]) {
    const operation = steps[node.operator ?? -1];
    const compile = () => original(node, ...rest);
    if (
      operation === "neg" &&
      node.operand &&
      !node.operand.isNumericLiteral &&
      modeAt(node.range) === "deferring"
    )
      return mathCall(operation, [node.operand], node, compile);
    if (!operation || !node.operand || modeAt(node.range) !== "operators") return compile();
    const use: Wrap = (code, type) =>
      type.isFloatValue && !checks.constant(code) ? checks.use(operation, code, type) : code;
    return wrapping([node.operand], use, compile);
  }

  return {
    ...Object.fromEntries(OPERATORS.map((name) => [`make${name}`, binary(name.toLowerCase())])),
    compileUnaryPrefixExpression: unary,
    compileUnaryPostfixExpression: unary,

    compileExpression(original: Method, node: Node, ...rest: unknown[]) {
      const wrap = wraps.get(node);
      open.push(node);
      const code = original(node, ...rest);
      open.pop();
      return wrap ? wrap(code, compiler.currentType) : code;
    },

    // The compiler puts a lazy global's initializer in one function and its locals in another.
    compileGlobal(original: Method, global: Global) {
      const node = global.initializerNode;
      const isMoved =
        node && global.hasDecorator(as.DecoratorFlags.Lazy) && isMarked(node) && !wraps.has(node);
      if (!isMoved) return original(global);
      const outline: Wrap = (code, type) => checks.outline(`${global.internalName}~initial`, code, type);
      return wrapping([node], outline, () => original(global));
    },

    convertExpression(original: Method, code: Code, from: Type, to: Type, explicit: boolean, node: Node) {
      const isUse = from.isFloatValue && to.isIntegerValue && !to.isBooleanValue && isMarked(node);
      return original(isUse ? checks.use("toInt32", code, from) : code, from, to, explicit, node);
    },

    makeIsTrueish(original: Method, code: Code, type: Type, node: Node) {
      return original(markingAt(node.range).isStrict ? checks.condition(code, type) : code, type, node);
    },

    compileSwitchStatement(original: Method, statement: Node & { condition: Node }) {
      const nodes = markingAt(statement.range).isStrict ? [statement.condition] : [];
      return wrapping(
        nodes,
        (code, type) => checks.condition(code, type),
        () => original(statement),
      );
    },

    makeToString(original: Method, code: Code, type: Type, node: Node) {
      // For a type that may be null, the compiler comes back here with one that is not.
      if (type.isNullableReference || !isMarked(node)) return original(code, type, node);
      // A subclass of an array is written as that array is.
      const written = type.getClass()?.getMethod("toString")?.signature.thisType ?? type;
      return original(checks.use("unwrap", code, written), type, node);
    },

    compileCallExpressionBuiltin(original: Method, callee: Element, call: Node, ...rest: unknown[]) {
      const compile = () => original(callee, call, ...rest);
      const rule = vectorRule(callee.internalName, modeAt(call.range));
      if (rule) return vectorCall(rule, call, compile);
      return mathCall(callee.internalName.match(BUILT_IN)?.[1], call.args ?? [], call, compile);
    },

    compileCallDirect(original: Method, callee: Callee, args: Node[], call: Node, self = 0, flags = 0) {
      const compile = (receiver = self) => original(callee, args, call, receiver, flags);
      if (!isMarked(call)) return compile();
      const { internalName, signature } = callee;
      if (signature.thisType && TO_TEXT.test(internalName))
        return compile(checks.use("unwrap", self, signature.thisType));
      if (signature.thisType && args.length === 0 && SORT.test(internalName))
        return compile(checks.use("compare", self, signature.thisType));
      if (TO_INTEGERS.test(internalName))
        return wrapping(args, (code, type) => checks.use("toInt32", code, type), compile);
      return mathCall(internalName.match(MATH)?.[1], args, call, compile);
    },
  };
}

/** Hooks the compiler that is made for `program`, and no other in this process. */
export function hookCompiler(as: AssemblyScript, program: Program, markers: Markers): void {
  const { prototype } = as.Compiler;
  if (!pending.has(prototype)) pending.set(prototype, interceptCompile(as));
  pending.get(prototype)?.set(program, markers);
}

const pending = new WeakMap<object, WeakMap<Program, Markers>>();

// A transform is never handed the compiler, so it is met as it starts.
function interceptCompile(as: AssemblyScript): WeakMap<Program, Markers> {
  const marked = new WeakMap<Program, Markers>();
  const { prototype } = as.Compiler;
  const compile = prototype.compile as () => unknown;
  prototype.compile = function (this: Compiler) {
    const markers = marked.get(this.program);
    for (const [name, hook] of Object.entries<Hook>(markers ? hooksFor(as, this, markers) : {})) {
      const method = prototype[name];
      if (typeof method !== "function")
        throw new Error(`snan/asc needs assemblyscript 0.28: this compiler has no ${name}`);
      Object.assign(this, { [name]: hook.bind(undefined, method.bind(this)) });
    }
    return compile.call(this);
  };
  return marked;
}
