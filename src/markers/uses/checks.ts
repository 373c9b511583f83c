// Visits one operand that is used, and adds its test unless its syntax shows that it needs none.
import type { AnyNode } from "acorn";
import type { Surroundings } from "../expression.js";
import type { Region } from "../region.js";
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
