// Recognises markers, also in code that another compiler has been through.
import type { AnyNode, CallExpression, MemberExpression } from "acorn";
import type { Scopes } from "../rewrite/scopes.js";
import { lastOf, propertyName } from "../rewrite/syntax.js";
import { inlinedNamespace } from "./inlined.js";
import { firstStateOf, isPreamble } from "./preamble.js";

const MARKERS = [
  "checked.operators",
  "deferring.operators",
  "collecting.operators",
  "unchecked.operators",
  "checked.uses",
] as const;

export interface Marker {
  readonly name: (typeof MARKERS)[number];
  readonly call: CallExpression;
  /** The expression that gives its namespace, such as `checked`. */
  readonly namespace: AnyNode;
}

export interface PlacedMarker extends Marker {
  /** The index of its statement in the block. */
  readonly index: number;
  /** The statement that holds it, which in a state machine lies inside that one. */
  readonly statement: AnyNode;
}

/** A variable counts where it was imported or taken from an object under the name, and a global by its own. */
function namespaceName(node: AnyNode, scopes: Scopes): string | undefined {
  if (node.type === "MemberExpression") {
    const holder = node.object.type === "Identifier" ? scopes.bindingOf(node.object.name) : undefined;
    const isOwnObject = node.object.type === "ThisExpression" || holder?.source?.type === "ObjectExpression";
    return isOwnObject ? undefined : propertyName(node);
  }
  if (node.type !== "Identifier") return undefined;
  const binding = scopes.bindingOf(node.name);
  if (binding?.source?.type === "Literal" && binding.source.value === "snan/array") return undefined;
  return binding ? (binding.key ?? inlinedNamespace(node.name, binding.scope)) : node.name;
}

export function asMarker(node: AnyNode, scopes: Scopes): Marker | undefined {
  if (node.type !== "CallExpression" || node.callee.type !== "MemberExpression") return undefined;
  const method = propertyName(node.callee);
  if (method !== "operators" && method !== "uses") return undefined;
  const namespace = (node.callee as MemberExpression).object;
  const name = MARKERS.find((known) => known === `${namespaceName(lastOf(namespace), scopes)}.${method}`);
  return name && { name, call: node, namespace };
}

/** A minifier joins statements with commas, and puts them into the next `return`, `if` or `for`. */
function leadingExpressions(statement: AnyNode): readonly AnyNode[] {
  const { expression, argument, test, init, discriminant } = statement as unknown as Partial<
    Record<string, AnyNode>
  >;
  const first = /While|^ForStatement$/.test(statement.type)
    ? init
    : (expression ?? argument ?? test ?? discriminant);
  if (first?.type === "SequenceExpression") return first.expressions;
  return first && /^(Expression|For)Statement$/.test(statement.type) ? [first] : [];
}

function leadingMarkers(
  statements: readonly AnyNode[],
  code: string,
  scopes: Scopes,
  isCompiled: boolean,
): PlacedMarker[] {
  const markers: PlacedMarker[] = [];
  const isRepeated = (marker: Marker): boolean =>
    markers.some(({ name }) => (name === "checked.uses") === (marker.name === "checked.uses"));
  for (const [index, statement] of statements.entries()) {
    for (const expression of leadingExpressions(statement)) {
      const marker = asMarker(expression, scopes);
      if (!marker && markers.at(-1)?.index === index) return markers;
      if (!marker) break;
      const skipped = statements.slice((markers.at(-1)?.index ?? -1) + 1, index);
      if (isRepeated(marker) || !isPreamble(skipped, marker.call, code, scopes, isCompiled)) return markers;
      markers.push({ ...marker, index, statement });
    }
  }
  return markers;
}

/** The markers that lead a block: at most one for its operators, and one for its uses. */
export function findMarkers(statements: readonly AnyNode[], code: string, scopes: Scopes): PlacedMarker[] {
  const markers = leadingMarkers(statements, code, scopes, false);
  const index = statements.length - 1;
  const state = markers.length === 0 && firstStateOf(statements[index], code);
  if (!state || !isPreamble(statements.slice(0, index), statements[index], code, scopes, true))
    return markers;
  return leadingMarkers(state, code, scopes, true).map((marker) => ({ ...marker, index }));
}
