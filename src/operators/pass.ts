// The operators pass: finds the markers, and compiles each expression that one of them holds over.
import type { AnyNode, AssignmentExpression, Program } from "acorn";
import { Edits } from "../rewrite/edits.js";
import type { Locator } from "../rewrite/locator.js";
import { argumentsAfterRequest } from "../rewrite/requests.js";
import { Scopes } from "../rewrite/scopes.js";
import { childrenOf, isArithmetic, isAssignable, isBitwise, unwrapped } from "../rewrite/syntax.js";
import { Temporaries } from "../rewrite/temporaries.js";
import { unusedPrefix, Walker } from "../rewrite/walker.js";
import { ExpressionCompiler, type Region, type Surroundings } from "./expression.js";
import { asMarker, findMarker, type Marker } from "./markers.js";
import { isOperation } from "./syntax.js";

/** Hears of a marker that cannot be compiled, and throws. */
export type Refuse = (offset: number, reason: string) => never;

const BLOCKS: readonly string[] = ["Program", "BlockStatement", "StaticBlock", "TSModuleBlock"];

class OperatorsPass extends Walker implements Surroundings {
  readonly scopes = new Scopes();
  declare readonly topLevel: Temporaries;
  readonly #prefix: string;
  readonly #compiled = new Set<AnyNode>();
  #region: Region | undefined;

  constructor(
    code: string,
    readonly locator: Locator,
    private readonly refuse: Refuse,
  ) {
    const prefix = unusedPrefix(code, "$o");
    super(code, new Edits(code), prefix, new Temporaries(`${prefix}t`));
    this.#prefix = prefix;
  }

  /** The slow path reaches its runtime by the marker's own words, and where those are shadowed, by an alias. */
  #open({ mode, call }: Marker, statement: AnyNode): Region {
    if (call.arguments.length > 0) this.refuse(call.start, `${mode}.operators() takes no arguments`);
    const alias = `${this.#prefix}${mode}${this.#compiled.size}`;
    const marker = this.code
      .slice(call.callee.start, call.callee.end)
      .replace(/\/\/.*|\/\*[\s\S]*?\*\/|\s/g, "");
    const name = marker.match(/[\p{ID_Start}$_][\p{ID_Continue}$]*/u)?.[0] as string;
    const binding = this.scopes.bindingOf(name);
    this.#compiled.add(call);
    const isAlone = statement.type === "ExpressionStatement" && statement.expression === call;
    this.edits.replace(call.start, call.end, isAlone ? "" : " 0");
    let hasAlias = false;
    const runtime = (): string => {
      if (this.scopes.bindingOf(name) === binding) return marker;
      // Hoisted, since an import cycle may call a module's function before its first statement has run.
      if (!hasAlias) this.edits.append(statement.end, `;function ${alias}(){return ${marker}}`);
      hasAlias = true;
      return `${alias}()`;
    };
    return { mode, runtime };
  }

  protected override visitStatements(parent: AnyNode, statements: readonly AnyNode[]): void {
    const { type } = parent;
    const found = BLOCKS.includes(type) ? findMarker(statements, this.code, this.scopes) : undefined;
    if (!found) {
      super.visitStatements(parent, statements);
      return;
    }
    const { marker, index } = found;
    const outer = this.#region;
    // What comes before is imports and the like, or another compiler's work.
    this.#region = undefined;
    super.visitStatements(parent, statements.slice(0, index));
    if (index > 0 && this.code[statements[index - 1].end - 1] !== ";")
      this.edits.append(statements[index - 1].end, ";");
    this.#region = this.#open(marker, statements[index]);
    super.visitStatements(parent, statements.slice(index));
    this.#region = outer;
  }

  #compile(node: AnyNode, parts: readonly AnyNode[], compile: (compiler: ExpressionCompiler) => void): void {
    this.withTemporaries(node, (temporaries) =>
      compile(new ExpressionCompiler(this, this.#region as Region, temporaries, node, parts)),
    );
  }

  /** Compound assignments, and under `deferring` a result that may go into a float array. */
  #isCompiled({ left, operator, right }: AssignmentExpression): boolean {
    const operation = operator.slice(0, -1);
    if (operation) return (isArithmetic(operation) || isBitwise(operation)) && isAssignable(left);
    const target = unwrapped(left);
    const isElement = target.type === "MemberExpression" && target.computed;
    return this.#region?.mode === "deferring" && isElement && isOperation(unwrapped(right), this.scopes);
  }

  /** Returns whether the node needed compiling. */
  #visitMarked(node: AnyNode, isValueUsed: boolean): boolean {
    if (isOperation(node, this.scopes)) {
      this.#compile(node, [node], (compiler) => compiler.operation());
    } else if (node.type === "AssignmentExpression" && this.#isCompiled(node)) {
      this.#compile(node, childrenOf(node), (compiler) => compiler.assignment(node));
    } else if (node.type === "UpdateExpression" && isAssignable(node.argument)) {
      this.#compile(node, childrenOf(node), (compiler) => compiler.update(node, isValueUsed));
    } else if (node.type === "TemplateLiteral") {
      for (const part of node.expressions) this.#compile(part, [part], (compiler) => compiler.text());
    } else {
      const rest = argumentsAfterRequest(node, this.code);
      this.visitAll(rest ?? []);
      return rest !== undefined;
    }
    return true;
  }

  visit(node: AnyNode, isValueUsed = true): void {
    if (this.#compiled.has(node)) return;
    const misplaced = asMarker(node, this.scopes);
    if (misplaced) {
      this.refuse(
        node.start,
        `${misplaced.mode}.operators() must be the first statement of a block, a function or a module, after any directives and imports`,
      );
    }
    if (this.#region && this.#visitMarked(node, isValueUsed)) return;
    this.scopes.enter(node);
    this.descend(node);
    this.scopes.leave(node);
  }
}

/** Returns `undefined` where the program has no marker. */
export function compileProgram(
  program: Program,
  code: string,
  locator: Locator,
  refuse: Refuse,
): Edits | undefined {
  const pass = new OperatorsPass(code, locator, refuse);
  pass.visit(program);
  const { edits, topLevel } = pass;
  if (topLevel.names) edits.append((program.body.at(-1) as AnyNode).end, `;var ${topLevel.names};`);
  return edits.count > 0 ? edits : undefined;
}
