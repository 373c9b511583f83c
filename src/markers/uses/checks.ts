// Visits one operand that is used, and adds its test unless its syntax shows that it needs none.
import type { AnyNode } from "acorn";
import { bracketsFor, openCall, type Surroundings } from "../expression.js";
import type { Region } from "../region.js";
import type { RuntimeName } from "../runtime.js";
import { mayBeNaN, mayCarry } from "../values.js";
import { UseCompiler } from "./operands.js";

export function compileUse(
  around: Surroundings,
  region: Region,
  node: AnyNode,
  compile: (compiler: UseCompiler) => void,
): void {
  around.withTemporaries(node, (temporaries) =>
    compile(new UseCompiler(around, region, temporaries, node, [node])),
  );
}

/** `compile` is called only where the node may be a NaN. */
export function visitNumber(
  around: Surroundings,
  region: Region,
  node: AnyNode,
  compile: (compiler: UseCompiler) => void,
): void {
  if (mayBeNaN(node, around.scopes)) compileUse(around, region, node, compile);
  else around.visit(node);
}

export function visitUsed(
  around: Surroundings,
  region: Region,
  node: AnyNode,
  operation: string,
  offset: number,
): void {
  visitNumber(around, region, node, (compiler) => compiler.used(operation, offset));
}

export function visitAsText(
  around: Surroundings,
  region: Region,
  node: AnyNode,
  operation: string,
  offset: number,
): void {
  if (!mayCarry(node, around.scopes, region) || around.guards.excuses(node)) around.visit(node);
  else compileUse(around, region, node, (compiler) => compiler.text(operation, offset));
}

export function visitCondition(around: Surroundings, region: Region, node: AnyNode): void {
  if (mayCarry(node, around.scopes, region))
    compileUse(around, region, node, (compiler) => compiler.condition());
  else around.visit(node);
}

export interface Passage {
  readonly through: RuntimeName;
  readonly operation: string;
  readonly offset: number;
  /** What the runtime takes after the value. */
  readonly rest?: readonly string[];
}

/** Hands the value of a node that has been visited to the runtime, where that is at hand, and takes what it gives back. */
export function pass(around: Surroundings, region: Region, node: AnyNode, passage: Passage): void {
  const { through, operation, offset, rest = [] } = passage;
  around.withTemporaries(node, (temporaries) => {
    const value = temporaries.take();
    const call = `${openCall(around, region, through, operation, offset)}${[value, ...rest]})`;
    const [open, close] = bracketsFor(node);
    around.edits.wrap(node, `(${value}=${open}`, `${close},${around.runtime.isHere}?${call}:${value})`);
  });
}
