// Declares what the tracing pass offers its visitors, with helpers that capture a value for the runtime.

import type { AnyNode } from "acorn";
import type { Edits } from "../../rewrite/edits.js";
import type { Location, Locator } from "../../rewrite/locator.js";
import type { Scopes } from "../../rewrite/scopes.js";
import { isAnonymousFunction, literalValue, propertyName, unwrapped } from "../../rewrite/syntax.js";
import type { Temporaries } from "../../rewrite/temporaries.js";
import { isUsersSpot } from "../model/owners.js";
import type { Path, TableEntry } from "./table.js";

/** What the pass offers its visitors. */
export interface Tracing {
  readonly code: string;
  readonly edits: Edits;
  readonly locator: Locator;
  readonly scopes: Scopes;
  /** The node that is being visited, last, and those around it. */
  readonly ancestors: readonly AnyNode[];
  /** Names that the file gives to `Math` or one of its functions. */
  readonly mathAliases: ReadonlySet<string>;
  /** Whether the file holds code that was compiled for a marker. */
  readonly hasMarkers: boolean;
  /** How some nodes are to be visited, where their parent knows what becomes of them. */
  readonly planned: Map<AnyNode, () => void>;
  readonly mayAssert: boolean;
  /** False where temporaries can be lent to an expression, but not to a statement. */
  readonly hasTemporaries: boolean;
  /** Whether the node makes or uses a NaN on purpose, in a way that is known. */
  isIdiom(node: AnyNode): boolean;
  /** Says that some of the code must run as it is. */
  leaveUntraced(reason: string): void;
  /** Rewrites whatever lies inside the node. */
  visit(node: AnyNode, isValueUsed?: boolean): void;
  visitAll(nodes: readonly (AnyNode | null | undefined)[]): void;
  withTemporaries(node: AnyNode, rewrite: (temporaries: Temporaries) => void): void;
  /** Adds an entry to the table, and returns a call that hands it these values. Only while temporaries are lent. */
  call(entry: TableEntry, values: readonly string[], through?: string): string;
  /** The same for an entry whose handler says when it need not be called again. */
  callUntilDone(entry: TableEntry, values: readonly string[]): string;
  /** Declares a function beside the dispatcher, once for each key, and returns its name. */
  helper(key: string, write: (name: string, dispatcher: string) => string): string;
}

/** Copies a node's value to a temporary, where it stands. */
export function capture({ edits }: Tracing, node: AnyNode, name: string): string {
  // Assigning an anonymous function directly would name it, and a comma would end the assignment.
  const isOpen = isAnonymousFunction(node) || node.type === "SequenceExpression";
  edits.wrap(node, `(${name}=${isOpen ? "(0," : ""}`, isOpen ? "))" : ")");
  return name;
}

/** The node as a path, if it is made of names alone. `add` puts a name among the values, and gives its index. */
export function pathOf(given: AnyNode, add: (name: string) => number): Path | undefined {
  const node = unwrapped(given);
  if (node.type === "Identifier") return [add(node.name)];
  if (node.type === "ThisExpression") return [add("this")];
  if (node.type === "TemplateLiteral" || (node.type === "Literal" && typeof node.value === "string"))
    return [add('""')];
  if (node.type === "ArrayExpression") return [add("[]")];
  if (node.type === "Literal" && typeof node.value === "number") return [add("0")];
  if (node.type !== "MemberExpression") return undefined;
  const { object, property, computed } = node;
  if (property.type === "PrivateIdentifier")
    return object.type === "ThisExpression" ? [add(`this.#${property.name}`)] : undefined;
  const name = propertyName(node) ?? literalValue(property)?.toString();
  if (name === undefined && !(computed && property.type === "Identifier")) return undefined;
  const path = pathOf(object, add);
  return path && [...path, name ?? add((property as { name: string }).name)];
}

export function isPath(node: AnyNode): boolean {
  return pathOf(node, () => 0) !== undefined;
}

export function isInUsersFile({ locator }: Tracing, [file]: Location): boolean {
  return isUsersSpot({ file: locator.fileAt(file), generatedFile: locator.fileAt(0) });
}
