// The tracing pass: finds each whole arithmetic expression, and each value that becomes text.
import type { AnyNode, ThrowStatement } from "acorn";
import { hashName } from "../../core/registry/tags.js";
import { Edits } from "../../rewrite/edits.js";
import type { Locator } from "../../rewrite/locator.js";
import { parseJavaScript } from "../../rewrite/parse.js";
import { isArithmetic, isAssignable } from "../../rewrite/syntax.js";
import { Temporaries } from "../../rewrite/temporaries.js";
import { unusedPrefix, Walker } from "../../rewrite/walker.js";
import { ExpressionRewriter, type Surroundings } from "./expression.js";
import { isCompiledFormula, isOperation } from "./syntax.js";
import { fenced, RUNTIME, type Step, type Table } from "./table.js";

class TracingPass extends Walker implements Surroundings {
  readonly expressions: Step[][] = [];
  readonly tableName: string;
  readonly runtime: string;
  declare readonly topLevel: Temporaries;

  constructor(
    code: string,
    readonly locator: Locator,
  ) {
    const prefix = unusedPrefix(code, "$n");
    // Classic scripts share one top level, so its names are unique to the file.
    const tableName = `${prefix}$${hashName(locator.files[0] + code, 0).toString(36)}`;
    super(code, new Edits(code, fenced), prefix, new Temporaries(`${tableName}_`));
    this.tableName = tableName;
    this.runtime = `${tableName}$()`;
  }

  locate(offset: number): [number, number, number] {
    return this.locator.locate(offset);
  }

  register(steps: Step[]): string {
    return `${this.tableName},${this.expressions.push(steps) - 1}`;
  }

  #rewrite(node: AnyNode, rewrite: (rewriter: ExpressionRewriter) => void): void {
    this.withTemporaries(node, (temporaries) => rewrite(new ExpressionRewriter(this, temporaries)));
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
    if (isCompiledFormula(node)) return;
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
      case "WithStatement":
        // Inside, the object would be asked for every temporary.
        this.visit(node.object);
        break;
      case "ThrowStatement":
        this.#visitThrow(node);
        break;
      case "TemplateLiteral":
        for (const expression of node.expressions) this.#visitAsText(expression);
        break;
      case "CallExpression":
        if (node.callee.type !== "Identifier" || node.callee.name !== "String") this.descend(node);
        else for (const argument of node.arguments) this.#visitAsText(argument);
        break;
      default:
        this.descend(node);
    }
  }
}

/** Lets rewritten code run, untraced, in a thread that has no runtime. */
const IDLE_RUNTIME = "{check:(...v)=>v[v.length-1],list:(...v)=>v,text:v=>v}";

/** Ends rewritten code, so that it is not rewritten twice. */
export const SIGNATURE = "/* traced by snan */";

/** Returns `undefined` where there is nothing to trace, and throws where the code cannot be parsed. */
export function rewrite(code: string, locator: Locator): { code: string; edits: Edits } | undefined {
  const rewriter = new TracingPass(code, locator);
  rewriter.visit(parseJavaScript(code));
  const { edits, expressions, runtime, tableName, topLevel } = rewriter;
  if (edits.count === 0) return undefined;
  const table: Table = { files: locator.files, expressions };
  // Hoisted, so that they are there even for a function that an import cycle calls early.
  const declarations =
    `function ${tableName}(){return ${JSON.stringify(JSON.stringify(table))}}` +
    `function ${runtime}{return globalThis.${RUNTIME}||${IDLE_RUNTIME}}`;
  const variables = topLevel.names && `var ${topLevel.names};`;
  return { code: `${edits}\n;${variables}${declarations}\n${SIGNATURE}`, edits };
}
