// Wraps compiled code in the tests of assembly/library/marked.ts and vectors.ts.
import { SWALLOWING } from "../../generated/operations.js";
import { CONDITION, OPERATIONS } from "../../wasm/operations.js";
import type { AssemblyScript, Code, Compiler, Node, Type } from "./compiler.js";
import type { Mode } from "./markers.js";

/** An operand whose value a test needs after the operation has consumed it. */
export interface Kept {
  code: Code;
  type: Type;
  isConstant: boolean;
  again(): Code;
}

const OPERATION_CODES = new Map<string, number>(OPERATIONS.map((name, code) => [name, code])).set(
  "condition",
  CONDITION,
);
const ORDERINGS = ["lt", "le", "gt", "ge"];
const TO_INTEGER = ["imul", "clz32"];
/** These can give a NaN without its payload. */
const FORGETTING = ["min", "max"];

const FLOAT_LIST =
  /^(~lib\/(array\/Array|staticarray\/StaticArray)<)*(f(32|64)(?=>)|~lib\/typedarray\/Float(32|64)Array)[>| nul]*$/;

/** The method of `Marked` that follows an operation, if any does. */
export function testFor(operation: string, mode: Mode): string | undefined {
  if (mode === "off" || !OPERATION_CODES.has(operation)) return undefined;
  if (ORDERINGS.includes(operation)) return "ordering";
  if (mode === "deferring") return SWALLOWING.includes(operation) ? "deferOperandsAndResult" : "deferResult";
  if (TO_INTEGER.includes(operation)) return "operandsAndResult";
  if (mode === "operators") return SWALLOWING.includes(operation) ? "operandsAndResult" : "result";
  if (FORGETTING.includes(operation)) return "restore";
  return SWALLOWING.includes(operation) ? "passOn" : undefined;
}

export class Checks {
  constructor(
    private readonly as: AssemblyScript,
    private readonly compiler: Compiler,
    private readonly library: string,
  ) {}

  /** The value of code that the compiler can work out, or 0. */
  constant(code: Code): Code {
    return this.compiler.module.runExpression(code, this.as.ExpressionRunnerFlags.PreserveSideeffects);
  }

  keep(code: Code, type: Type): Kept {
    if (this.constant(code)) return { code, type, isConstant: true, again: () => this.constant(code) };
    const { module, currentFlow } = this.compiler;
    const { index } = currentFlow.getTempLocal(type);
    const again = () => module.local_get(index, type.toRef());
    return { code: module.local_tee(index, code, false), type, isConstant: false, again };
  }

  /** Follows `result`, an operation on floats of `type`, with a test. A constant expression stays one. */
  after(test: string, operation: string, result: Code, type: Type, operands: Kept[], node: Node): Code {
    const isConstant = operands.every((operand) => operand.isConstant) && this.constant(result);
    if (isConstant && !(test === "ordering" && operands.some(({ code }) => this.isConstantNaN(code))))
      return result;
    const { currentType } = this.compiler;
    const [a, b] = [operands[0], operands[1] ?? operands[0]].map((operand) =>
      this.compiler.convertExpression(operand.again(), operand.type, type, true, node),
    );
    this.compiler.currentType = currentType;
    return this.call(test, type, operation, result, a, b);
  }

  /** Raises if `code` gives a NaN, or an array that holds one. Any other type is left alone. */
  use(operation: string, code: Code, type: Type): Code {
    if (FLOAT_LIST.test(String(type))) return this.call("useElements", type, operation, code);
    if (!type.isFloatValue || (this.constant(code) && !this.isConstantNaN(code))) return code;
    return this.call("use", type, operation, code);
  }

  /** Raises if `code` gives a deferred exception. */
  condition(code: Code, type: Type): Code {
    return type.isFloatValue && !this.constant(code) ? this.call("condition", type, "condition", code) : code;
  }

  /** Follows `result`, an operation on vectors whose lanes are of type `lane`, with a test. */
  afterVector(test: string, operation: string, result: Code, lane: Type, [a, b = a]: Kept[]): Code {
    // A constant expression stays one.
    if (a.isConstant && b.isConstant) return result;
    return this.callIn("vectors/Vectors", test, lane, operation, [result, a.again(), b.again()]);
  }

  warn(node: Node, text: string): void {
    this.compiler.program.warning(this.as.DiagnosticCode.User_defined_0, node.range, `snan: ${text}`);
  }

  /** Moves code that needs no locals but its own into a function, and gives the call. */
  outline(name: string, code: Code, type: Type): Code {
    if (this.constant(code)) return code;
    const { module, currentFlow } = this.compiler;
    const locals = currentFlow.targetFunction.localsByIndex.map((local) => local.type.toRef());
    module.addFunction(name, this.as.TypeRef.None, type.toRef(), locals, code);
    return module.call(name, [], type.toRef());
  }

  private isConstantNaN(code: Code): boolean {
    return this.as.isConstExpressionNaN(this.compiler.module, this.constant(code));
  }

  call(test: string, type: Type, operation: string, ...operands: Code[]): Code {
    return this.callIn("marked/Marked", test, type, operation, operands);
  }

  private callIn(owner: string, test: string, type: Type, operation: string, operands: Code[]): Code {
    const { program, module, currentType } = this.compiler;
    const method = program.elementsByName.get(`${this.library}/${owner}`)?.members?.get(test);
    const code = this.compiler.makeCallInline(program.resolver.resolveFunction(method, [type]), [
      module.i32(OPERATION_CODES.get(operation) ?? 0),
      ...operands,
    ]);
    this.compiler.currentType = currentType;
    return code;
  }
}
