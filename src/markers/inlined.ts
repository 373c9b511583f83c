// In a bundle that holds snan itself, `checked` is no import but a variable, under any name.
// It is known by what makes it: `Object.freeze(...)` around the namespace's name, which messages need as text.
import type { AnyNode } from "acorn";
import { childrenOf, propertyName } from "../rewrite/syntax.js";

/** The key of snan's shared state, which every release has and no minifier changes. */
export const SIGNATURE = "snan.shared.1";
const NAMESPACES: readonly unknown[] = ["checked", "deferring", "collecting", "unchecked"];

function nodesIn(root: AnyNode): AnyNode[] {
  const nodes = [root];
  for (const node of nodes) for (const child of childrenOf(node)) nodes.push(child);
  return nodes;
}

function textOf(node: AnyNode): unknown {
  if (node.type === "TemplateElement") return node.value.cooked;
  return node.type === "Literal" ? node.value : undefined;
}

function namespaceMadeBy(maker: AnyNode): string | undefined {
  const nodes = nodesIn(maker);
  const names = new Set(nodes.map(textOf).filter((text) => NAMESPACES.includes(text)));
  const freezes = nodes.some((node) => node.type === "MemberExpression" && propertyName(node) === "freeze");
  return freezes && names.size === 1 ? ([...names][0] as string) : undefined;
}

/** The namespace that each variable of the scope holds. */
function namespacesIn(scope: AnyNode): Map<string, string> {
  const found = new Map<string, string>();
  const nodes = nodesIn(scope);
  if (!nodes.some((node) => textOf(node) === SIGNATURE)) return found;
  const statements = childrenOf(scope).flatMap((node): AnyNode[] =>
    node.type === "BlockStatement" ? node.body : [node],
  );
  const functions = new Map(
    statements.map((node) => [node.type === "FunctionDeclaration" && node.id?.name, node]),
  );
  for (const node of nodes) {
    // A module that is loaded on demand assigns to its variables later.
    const [target, value] =
      node.type === "VariableDeclarator"
        ? [node.id, node.init]
        : node.type === "AssignmentExpression"
          ? [node.left, node.right]
          : [];
    if (target?.type !== "Identifier" || !value || /Function|Class|Object/.test(value.type)) continue;
    const isFactory = value.type === "CallExpression" && value.arguments.length === 0;
    // A call with a function to run is a module's wrapper, and holds the whole of it.
    if (value.type === "CallExpression" && value.arguments.some(({ type }) => /Function|Object/.test(type)))
      continue;
    const factory =
      isFactory && value.callee.type === "Identifier" ? functions.get(value.callee.name) : undefined;
    const namespace = namespaceMadeBy(factory ?? value);
    if (namespace) found.set(target.name, namespace);
  }
  return found;
}

const searched = new WeakMap<AnyNode, Map<string, string>>();

/** The name of the namespace, where the variable that `scope` declares is one. */
export function inlinedNamespace(name: string, scope: AnyNode): string | undefined {
  if (!searched.has(scope)) searched.set(scope, namespacesIn(scope));
  return searched.get(scope)?.get(name);
}
