// Finds the text that a guard writes about a NaN, which is no use of it:
//
//   if (Number.isNaN(x)) log(`ignored ${x}`);
import type { AnyNode, CallExpression } from "acorn";
import { type Scopes, targetOf } from "../rewrite/scopes.js";
import { childrenOf, isArithmetic, lastOf, unwrapped } from "../rewrite/syntax.js";
import { guardOf } from "../uses/guards.js";
import { mayBeNaN } from "../uses/values.js";

/** The part of `parent` that runs when a call, which may be such a test, has given this answer. */
interface Branch {
  readonly call: CallExpression;
  readonly answer: boolean;
  readonly parent: AnyNode;
  readonly start: number;
  readonly end: number;
}

/** `order.total` for that expression, however it is spaced and typed. */
function pathText(expression: AnyNode): string | undefined {
  const node = unwrapped(expression);
  if (node.type === "Identifier") return node.name;
  if (node.type === "PrivateIdentifier") return `#${node.name}`;
  if (node.type === "ThisExpression") return "this";
  if (node.type === "Literal") return node.raw;
  if (node.type === "ChainExpression") return pathText(node.expression);
  if (node.type !== "MemberExpression") return undefined;
  const [holder, key] = [pathText(node.object), pathText(node.property)];
  return holder && key && (node.computed ? `${holder}[${key}]` : `${holder}.${key}`);
}

function leaves(statement: AnyNode | null | undefined): boolean {
  if (statement?.type === "BlockStatement") return leaves(statement.body.at(-1));
  return /^(Return|Throw|Break|Continue)Statement$/.test(statement?.type ?? "");
}

function assignsBetween(node: AnyNode, path: string, start: number, end: number): boolean {
  if (node.end <= start || node.start >= end) return false;
  const target = node.end <= end ? targetOf(node) : undefined;
  const assigned = target && pathText(target);
  if (assigned && (assigned === path || path.split(/[.[\]]/).includes(assigned))) return true;
  return childrenOf(node).some((child) => assignsBetween(child, path, start, end));
}

export class Guards {
  /** How many `throw` statements are around the node that is being visited. */
  throws = 0;
  /** By the path of what was tested. */
  #branches: Map<string, Branch[]> | undefined;

  constructor(
    private readonly program: AnyNode,
    private readonly scopes: Scopes,
  ) {}

  #add(
    test: AnyNode,
    answer: boolean,
    parent: AnyNode,
    { start, end }: Pick<AnyNode, "start" | "end">,
  ): void {
    const node = lastOf(test);
    if (node.type === "UnaryExpression" && node.operator === "!") {
      this.#add(node.argument, !answer, parent, { start, end });
    } else if (node.type === "LogicalExpression") {
      for (const side of [node.left, node.right]) this.#add(side, answer, parent, { start, end });
    } else if (node.type === "CallExpression" && node.arguments.length === 1) {
      const path = pathText(node.arguments[0]) ?? "";
      const branches = this.#branches?.get(path) ?? [];
      branches.push({ call: node, answer, parent, start, end });
      this.#branches?.set(path, branches);
    }
  }

  #search(node: AnyNode, parent: AnyNode): void {
    if (node.type === "LogicalExpression" && node.operator !== "??")
      this.#add(node.left, node.operator === "&&", node, node.right);
    if (node.type === "WhileStatement") this.#add(node.test, true, node, node.body);
    if (node.type === "IfStatement" || node.type === "ConditionalExpression") {
      const { test, consequent, alternate } = node;
      this.#add(test, true, node, consequent);
      if (alternate) this.#add(test, false, node, alternate);
      const isInList = /^(BlockStatement|Program|SwitchCase)$/.test(parent.type);
      if (isInList && (leaves(consequent) || leaves(alternate)))
        this.#add(test, !leaves(consequent), parent, { start: node.end, end: parent.end });
    }
    for (const child of childrenOf(node)) this.#search(child, node);
  }

  #isChosen(node: AnyNode, path: string): boolean {
    if (!this.#branches) {
      this.#branches = new Map();
      this.#search(this.program, this.program);
    }
    return (this.#branches.get(path) ?? []).some(({ call, answer, parent, start, end }) => {
      if (node.start < start || node.end > end || guardOf(call.callee, this.scopes)?.answer !== answer)
        return false;
      const isShadowed = (this.scopes.bindingOf(path.split(/[.[]/)[0])?.scope.start ?? 0) > call.start;
      return !isShadowed && !assignsBetween(parent, path, call.end, node.start);
    });
  }

  /** Whether making text of the expression is a guard's own words. */
  excuses(expression: AnyNode): boolean {
    if (this.throws > 0) return true;
    const node = unwrapped(expression);
    const path = pathText(node);
    if (path) return this.#isChosen(node, path);
    if (node.type === "Property") return this.excuses(node.value);
    const parts = childrenOf(node);
    if (node.type === "ArrayExpression" || node.type === "ObjectExpression")
      return parts.some((part) => this.excuses(part));
    if (node.type !== "UnaryExpression" && !(node.type === "BinaryExpression" && isArithmetic(node.operator)))
      return false;
    const variable = parts.filter((part) => mayBeNaN(part, this.scopes));
    return variable.length > 0 && variable.reverse().every((part) => this.excuses(part));
  }
}
