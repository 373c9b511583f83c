// The part of a pass that any pass needs: it walks a program, keeps statements apart, and gives each function
// the temporaries that its rewritten expressions take.
import type { AnyNode, BlockStatement, Function as FunctionNode, StaticBlock } from "acorn";
import type { Edits } from "./edits.js";
import { childrenOf, hasCall, isTypeSyntax } from "./syntax.js";
import { Temporaries } from "./temporaries.js";

/** A start for names that the code cannot clash with. */
export function unusedPrefix(code: string, wish: string): string {
  let prefix = wish;
  while (code.includes(prefix)) prefix += "_";
  return prefix;
}

export abstract class Walker {
  /** An asm.js module stays as it is, since any edit would make it invalid. */
  hasAsm = false;
  /** Undefined in parameters and field initialisers, which can see no variable of the body. */
  #temporaries: Temporaries | undefined;

  constructor(
    readonly code: string,
    readonly edits: Edits,
    private readonly prefix: string,
    protected readonly topLevel: Temporaries | undefined,
  ) {
    this.#temporaries = topLevel;
  }

  /** Rewrites a node, or else calls `descend`. */
  abstract visit(node: AnyNode, isValueUsed?: boolean): void;

  visitAll(nodes: readonly (AnyNode | null | undefined)[]): void {
    for (let i = 0; i < nodes.length; i++) {
      const node = nodes[i];
      if (node) this.visit(node);
    }
  }

  /** Lends temporaries for the rewriting of one expression. */
  withTemporaries(node: AnyNode, rewrite: (temporaries: Temporaries) => void): void {
    const temporaries = this.#temporaries;
    if (temporaries) {
      temporaries.scoped(rewrite);
      return;
    }
    const declarations = this.declarationsFor(() => this.withTemporaries(node, rewrite));
    if (declarations) this.edits.wrap(node, "((()=>{return(", `);${declarations}})())`);
  }

  #within(temporaries: Temporaries | undefined, visit: () => void): void {
    const outer = this.#temporaries;
    this.#temporaries = temporaries;
    visit();
    this.#temporaries = outer;
  }

  /** Visits in a new scope, and returns the hoisted declarations that it needs. */
  protected declarationsFor(visit: () => void): string {
    const temporaries = new Temporaries(this.prefix);
    this.#within(temporaries, visit);
    return temporaries.names && `var ${temporaries.names};`;
  }

  /** Where a semicolon was left out, an added parenthesis could join two statements into a call. */
  protected visitStatements(_parent: AnyNode, statements: readonly AnyNode[]): void {
    let previous: AnyNode | undefined;
    for (const statement of statements) {
      this.visit(statement);
      const isOpen = previous && this.code[previous.end - 1] !== ";";
      if (previous && isOpen && (this.edits.touches(previous.end) || this.edits.touches(statement.start)))
        this.edits.append(previous.end, ";");
      previous = statement;
    }
  }

  get hasTemporaries(): boolean {
    return this.#temporaries !== undefined;
  }

  /** Visits an arrow's expression, and returns the text that makes a statement of it. */
  protected visitReturned(expression: AnyNode): [open: string, close: string] {
    this.visit(expression);
    return ["return(", ");"];
  }

  /**
   * V8's coverage would take declarations after a `return` for code that never ran. And a minifier names those that
   * come first alike in every function, which compresses better.
   */
  protected get declaresFirst(): boolean {
    return true;
  }

  #declareIn({ body, end }: BlockStatement | StaticBlock, declarations: string): void {
    const first = this.declaresFirst && body.find((node) => !("directive" in node && node.directive));
    if (first) this.edits.prepend(first.start, `;${declarations}`);
    else this.edits.append(end - 1, `;${declarations}`);
  }

  #visitBlock(block: BlockStatement | StaticBlock, visit: () => void): void {
    const declarations = this.declarationsFor(visit);
    if (declarations) this.#declareIn(block, declarations);
  }

  #visitBody(body: AnyNode): void {
    if (body.type === "BlockStatement") {
      this.#visitBlock(body, () => this.visit(body));
      return;
    }
    let statement = ["", ""];
    const declarations = this.declarationsFor(() => {
      statement = this.visitReturned(body);
    });
    if (declarations) this.edits.wrap(body, `{${statement[0]}`, `${statement[1]}${declarations}}`);
  }

  #visitFunction({ params, body }: FunctionNode): void {
    // An overload or an abstract method.
    if (!body) return;
    const first = body.type === "BlockStatement" ? body.body[0] : undefined;
    if (first?.type === "ExpressionStatement" && first.directive === "use asm") {
      this.hasAsm = true;
      return;
    }
    this.#within(undefined, () => this.visitAll(params));
    this.#visitBody(body);
  }

  #visitDecorators(node: AnyNode): void {
    const { decorators } = node as { decorators?: AnyNode[] };
    if (decorators) this.#within(undefined, () => this.visitAll(decorators));
  }

  protected descend(node: AnyNode): void {
    switch (node.type) {
      // The most common nodes come first, and are spelled out: finding a node's children by its keys is slow.
      case "CallExpression":
      case "NewExpression":
        this.visit(node.callee);
        this.visitAll(node.arguments);
        break;
      case "BinaryExpression":
      case "LogicalExpression":
      case "AssignmentExpression":
        this.visit(node.left);
        this.visit(node.right);
        break;
      case "VariableDeclaration":
        if (!(node as { declare?: boolean }).declare) this.visitAll(node.declarations);
        break;
      case "VariableDeclarator":
        this.visit(node.id);
        if (node.init) this.visit(node.init);
        break;
      case "IfStatement":
      case "ConditionalExpression":
        this.visit(node.test);
        this.visit(node.consequent);
        if (node.alternate) this.visit(node.alternate);
        break;
      case "ReturnStatement":
      case "UnaryExpression":
        if (node.argument) this.visit(node.argument);
        break;
      case "ParenthesizedExpression":
        this.visit(node.expression);
        break;
      case "Identifier":
        this.#visitDecorators(node);
        break;
      case "TSEnumDeclaration" as "EmptyStatement":
        // A member with a call in it is no constant.
        this.visitAll(childrenOf(node).filter(hasCall).flatMap(childrenOf));
        break;
      case "Literal":
      case "ThisExpression":
      case "ImportDeclaration":
      case "ExportSpecifier":
      case "ExportAllDeclaration":
      case "BreakStatement":
      case "ContinueStatement":
        break;
      case "LabeledStatement":
        this.visit(node.body);
        break;
      case "MemberExpression":
        this.visit(node.object);
        if (node.computed) this.visit(node.property);
        break;
      case "Program":
      case "BlockStatement":
      case "ClassBody":
        this.visitStatements(node, node.body);
        break;
      case "SwitchCase":
        this.visitAll([node.test]);
        this.visitStatements(node, node.consequent);
        break;
      case "FunctionDeclaration":
      case "FunctionExpression":
      case "ArrowFunctionExpression":
        this.#visitFunction(node);
        break;
      case "StaticBlock":
        this.#visitBlock(node, () => this.visitStatements(node, node.body));
        break;
      case "AccessorProperty" as "PropertyDefinition":
      case "PropertyDefinition":
        this.#visitDecorators(node);
        if (node.computed) this.visit(node.key);
        this.#within(undefined, () => this.visitAll([node.value]));
        break;
      case "MethodDefinition":
      case "Property":
        this.#visitDecorators(node);
        // A shorthand's key and value are the same text.
        this.visitAll(node.computed ? [node.key, node.value] : [node.value]);
        break;
      case "ForStatement":
        this.visitAll([node.init, node.test, node.body]);
        if (node.update) this.visit(node.update, false);
        break;
      case "ExpressionStatement":
        // At the top level, a statement's value may be what `eval` returns.
        this.visit(node.expression, this.#temporaries === this.topLevel);
        break;
      case "TaggedTemplateExpression":
        this.visitAll([node.tag, ...node.quasi.expressions]);
        break;
      default:
        if (isTypeSyntax(node)) break;
        if ((node.type as string) === "TSModuleBlock") this.visitStatements(node, childrenOf(node));
        else this.visitAll(childrenOf(node));
    }
  }
}
