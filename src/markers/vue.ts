// In development, Vue compiles a component's markup into a function apart from its `<script setup>`.
import type { AnyNode } from "acorn";
import type { Scopes } from "../rewrite/scopes.js";

/** Whether the block is the body of the function that Vue has made of that script. */
export function isInSetup(scopes: Scopes, block: AnyNode): boolean {
  const setup = scopes.bindingOf("__props")?.scope;
  return setup !== undefined && "params" in setup && setup.body === block;
}

export function isRenderFunction(node: AnyNode): boolean {
  return node.type === "FunctionDeclaration" && /^_sfc_(render|ssrRender)$/.test(node.id?.name ?? "");
}
