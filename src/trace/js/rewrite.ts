// Walks a program, finds each whole arithmetic expression, and gives each function the temporaries it needs.
import { type AnyNode, type Function as FunctionNode, type Program, parse, type ThrowStatement } from "acorn";
import type MagicString from "magic-string";
import { hashName } from "../../core/registry/tags.js";
import { Edits } from "./edits.js";
import { ExpressionRewriter, type Surroundings } from "./expression.js";
import type { Locator } from "./locator.js";
import { childrenOf, isArithmetic, isOperation, withoutParentheses } from "./syntax.js";
import { RUNTIME, type Step, type Table } from "./table.js";
import { Temporaries } from "./temporaries.js";

function parseProgram(code: string): { program: Program; omittedSemicolons: number[] } {
  const parseAs = (sourceType: "module" | "commonjs"): ReturnType<typeof parseProgram> => {
    const omittedSemicolons: number[] = [];
    const onInsertedSemicolon = (position: number): unknown => omittedSemicolons.push(position);
    const program = parse(code, {
      ecmaVersion: "latest",
      sourceType,
      preserveParens: true,
      onInsertedSemicolon,
    });
    return { program, omittedSemicolons };
  };
  try {
    return parseAs("module");
  } catch (asModule) {
    try {
      return parseAs("commonjs");
    } catch (asScript) {
      // The attempt that got further knows the real fault.
      throw (asModule as { pos: number }).pos > (asScript as { pos: number }).pos ? asModule : asScript;
    }
  }
}

function isAssignable(node: AnyNode): boolean {
  const { type } = withoutParentheses(node);
  return type === "Identifier" || type === "MemberExpression";
}

class ProgramRewriter implements Surroundings {
  readonly edits: Edits;
  readonly expressions: Step[][] = [];
  readonly tableName: string;
  readonly runtime: string;
  readonly topLevel: Temporaries;
  readonly #prefix: string;
  /** Undefined in parameters and field initialisers, which can see no variable of the body. */
  #temporaries: Temporaries | undefined;

  constructor(
    readonly code: string,
    readonly locator: Locator,
  ) {
    let prefix = "$n";
    while (code.includes(prefix)) prefix += "_";
    this.#prefix = prefix;
    this.edits = new Edits(code);
    // Classic scripts share one top level, so its names are unique to the file.
    this.tableName = `${prefix}$${hashName(locator.files[0] + code, 0).toString(36)}`;
    this.runtime = `${this.tableName}$()`;
    this.#temporaries = this.topLevel = new Temporaries(`${this.tableName}_`);
  }

  locate(offset: number): [number, number, number] {
    return this.locator.locate(offset);
  }

  register(steps: Step[]): string {
    return `${this.tableName},${this.expressions.push(steps) - 1}`;
  }

  #within(temporaries: Temporaries | undefined, visit: () => void): void {
    const outer = this.#temporaries;
    this.#temporaries = temporaries;
    visit();
    this.#temporaries = outer;
  }

  /** Returns the names that `visit` needs declared. */
  #inNewScope(visit: () => void): string {
    const temporaries = new Temporaries(this.#prefix);
    this.#within(temporaries, visit);
    return temporaries.names;
  }

  #rewrite(node: AnyNode, rewrite: (rewriter: ExpressionRewriter) => void): void {
    const temporaries = this.#temporaries;
    if (temporaries) {
      temporaries.scoped(() => rewrite(new ExpressionRewriter(this, temporaries)));
      return;
    }
    const names = this.#inNewScope(() => this.#rewrite(node, rewrite));
    this.edits.wrap(node, `(((${names})=>`, ")())");
  }

  /** `var` is hoisted, so it goes last, where it cannot disturb a directive. */
  #visitBody(body: AnyNode): void {
    const isBlock = body.type === "BlockStatement" || body.type === "StaticBlock";
    const names = this.#inNewScope(() => (isBlock ? this.#visitChildren(body) : this.visit(body)));
    if (!names) return;
    if (isBlock) this.edits.append(body.end - 1, `;var ${names}`);
    else this.edits.wrap(body, `{var ${names};return `, "}");
  }

  #visitFunction({ params, body }: FunctionNode): void {
    const first = body.type === "BlockStatement" ? body.body[0] : undefined;
    if (first?.type === "ExpressionStatement" && first.directive === "use asm") return;
    this.#within(undefined, () => this.#visitAll(params));
    this.#visitBody(body);
  }

  #visitAll(nodes: readonly (AnyNode | null | undefined)[]): void {
    for (const node of nodes) if (node) this.visit(node);
  }

  #visitChildren(node: AnyNode): void {
    this.#visitAll(childrenOf(node));
  }

  /** At a crash Node prints the throwing line, unless it has this comment. None is better than a rewritten one. */
  #visitThrow({ start, argument }: ThrowStatement): void {
    const before = this.edits.count;
    this.visit(argument);
    if (this.edits.count > before)
      this.edits.append(start + "throw".length, "/*node-do-not-add-exception-line*/");
  }

  #visitAsText(node: AnyNode): void {
    this.visit(node);
    if (node.type !== "SpreadElement") this.edits.wrap(node, `${this.runtime}.text((`, "))");
  }

  visit(node: AnyNode, isValueUsed = true): void {
    if (isOperation(node)) {
      this.#rewrite(node, (rewriter) => rewriter.rewriteOperation(node));
    } else if (
      node.type === "AssignmentExpression" &&
      isArithmetic(node.operator.slice(0, -1)) &&
      isAssignable(node.left)
    ) {
      this.#rewrite(node, (rewriter) => rewriter.rewriteAssignment(node));
    } else if (node.type === "UpdateExpression" && isAssignable(node.argument)) {
      this.#rewrite(node, (rewriter) => rewriter.rewriteUpdate(node, isValueUsed));
    } else {
      this.#visitOther(node);
    }
  }

  #visitOther(node: AnyNode): void {
    switch (node.type) {
      case "FunctionDeclaration":
      case "FunctionExpression":
      case "ArrowFunctionExpression":
        this.#visitFunction(node);
        break;
      case "StaticBlock":
        this.#visitBody(node);
        break;
      case "PropertyDefinition":
        this.visit(node.key);
        this.#within(undefined, () => this.#visitAll([node.value]));
        break;
      case "Property":
        // A shorthand's key and value are the same text.
        this.#visitAll(node.computed ? [node.key, node.value] : [node.value]);
        break;
      case "WithStatement":
        // Inside, the object would be asked for every temporary.
        this.visit(node.object);
        break;
      case "ThrowStatement":
        this.#visitThrow(node);
        break;
      case "ForStatement":
        this.#visitAll([node.init, node.test, node.body]);
        if (node.update) this.visit(node.update, false);
        break;
      case "ExpressionStatement":
        // At the top level, a statement's value may be what `eval` returns.
        this.visit(node.expression, this.#temporaries === this.topLevel);
        break;
      case "TaggedTemplateExpression":
        this.#visitAll([node.tag, ...node.quasi.expressions]);
        break;
      case "TemplateLiteral":
        for (const expression of node.expressions) this.#visitAsText(expression);
        break;
      case "CallExpression":
        if (node.callee.type !== "Identifier" || node.callee.name !== "String") this.#visitChildren(node);
        else for (const argument of node.arguments) this.#visitAsText(argument);
        break;
      default:
        this.#visitChildren(node);
    }
  }
}

/** Lets rewritten code run, untraced, in a thread that has no runtime. */
const IDLE_RUNTIME = "{check:(...v)=>v[v.length-1],list:(...v)=>v,text:v=>v}";

/** Ends rewritten code, so that it is not rewritten twice. */
export const SIGNATURE = "/* traced by snan */";

/** Returns `undefined` where there is nothing to trace, and throws where the code cannot be parsed. */
export function rewrite(code: string, locator: Locator): MagicString | undefined {
  const { program, omittedSemicolons } = parseProgram(code);
  const rewriter = new ProgramRewriter(code, locator);
  rewriter.visit(program);
  const { edits, expressions, runtime, tableName, topLevel } = rewriter;
  if (edits.count === 0) return undefined;
  // An added parenthesis could otherwise join two statements into a call.
  for (const position of omittedSemicolons) edits.append(position, ";");
  const table: Table = { files: locator.files, expressions };
  // Hoisted, so that they are there even for a function that an import cycle calls early.
  const declarations =
    `function ${tableName}(){return ${JSON.stringify(JSON.stringify(table))}}` +
    `function ${runtime}{return globalThis.${RUNTIME}||${IDLE_RUNTIME}}`;
  return edits
    .apply()
    .append(`\n;${topLevel.names && `var ${topLevel.names};`}${declarations}\n${SIGNATURE}`);
}
