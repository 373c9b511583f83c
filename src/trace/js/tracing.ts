import type { AnyNode } from "acorn";
import type { Edits } from "../../rewrite/edits.js";
import type { Locator } from "../../rewrite/locator.js";
import { isAnonymousFunction } from "../../rewrite/syntax.js";
import type { Temporaries } from "../../rewrite/temporaries.js";
import type { Entry } from "./table.js";

/** What the pass offers its visitors. */
export interface Tracing {
  readonly code: string;
  readonly edits: Edits;
  readonly locator: Locator;
  /** Says that some of the code must run as it is. */
  leaveUntraced(reason: string): void;
  /** Rewrites whatever lies inside the node. */
  visit(node: AnyNode): void;
  visitAll(nodes: readonly (AnyNode | null | undefined)[]): void;
  withTemporaries(node: AnyNode, rewrite: (temporaries: Temporaries) => void): void;
  /** Adds an entry to the table, and returns a call that hands it these values. Only while temporaries are lent. */
  call(entry: Entry, values: readonly string[]): string;
}

/** Copies a node's value to a temporary, where it stands. */
export function capture({ edits }: Tracing, node: AnyNode, name: string): string {
  // Assigning an anonymous function directly would name it, and a comma would end the assignment.
  const isOpen = isAnonymousFunction(node) || node.type === "SequenceExpression";
  edits.wrap(node, `(${name}=${isOpen ? "(0," : ""}`, isOpen ? "))" : ")");
  return name;
}

/** Shows the runtime the node's value if it is NaN. The value does not pass through the call, so it stays unboxed. */
export function watch(tracing: Tracing, node: AnyNode, entry: Entry, isAlways = false): void {
  tracing.withTemporaries(node, (temporaries) => {
    tracing.visit(node);
    const x = capture(tracing, node, temporaries.take());
    tracing.edits.wrap(node, "(", `,${isAlways ? "" : `${x}===${x}||`}${tracing.call(entry, [x])},${x})`);
  });
}
