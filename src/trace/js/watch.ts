// Wraps an expression in code that hands its value to the runtime, usually only when it is a NaN.
import type { AnyNode } from "acorn";
import type { Location } from "../../rewrite/locator.js";
import { unwrapped } from "../../rewrite/syntax.js";
import { mayBeNaN } from "../../uses/values.js";
import { FormulaRewriter, type NextUse, useEntryOf } from "./formula.js";
import { finiteTest, signOfLiteral } from "./infinities.js";
import { isOperation } from "./syntax.js";
import type { TableEntry, UseEntry } from "./table.js";
import { capture, pathOf, type Tracing } from "./tracing.js";

/** False for a NaN, and with `mayBeDate` for any object, since only the runtime can tell an invalid Date. */
export function ordinaryTest(name: string, mayBeDate: boolean): string {
  return `${name}===${name}${mayBeDate ? `&&typeof ${name}!="object"` : ""}`;
}

/** Visits the node, and tells the runtime if its value is NaN, or an infinity where that is a fault. */
export function watch(
  tracing: Tracing,
  node: AnyNode,
  kind: UseEntry[0],
  at: Location,
  more?: Omit<NextUse, "kind" | "at">,
): void {
  const inner = unwrapped(node);
  if (!mayBeNaN(inner) || signOfLiteral(inner)) {
    tracing.visit(node);
    return;
  }
  const nextUse = { kind, at, ...more };
  tracing.withTemporaries(node, (temporaries) => {
    // A formula tests its value anyway.
    if (isOperation(inner, tracing)) {
      new FormulaRewriter(tracing, temporaries, inner).rewriteOperation(nextUse);
      return;
    }
    tracing.visit(node);
    const x = capture(tracing, node, temporaries.take());
    const values: string[] = [];
    const path = nextUse.subject && pathOf(nextUse.subject, (name) => values.push(name) - 1);
    const call = tracing.call(useEntryOf(nextUse, path), [...values, x]);
    const test =
      kind === "text" || nextUse.mindsInfinity
        ? finiteTest(x)
        : ordinaryTest(x, kind === "tested as a number");
    // Only a store or an argument may be given another NaN. Otherwise the value stays clear of the call, and unboxed.
    tracing.edits.wrap(node, "(", `,${test}||${path || kind === "bytes" ? `(${x}=${call})` : call},${x})`);
  });
}

/** Visits the node, and puts in its place what `then` writes for the temporary that holds its value. */
export function withValue(
  tracing: Tracing,
  node: AnyNode,
  then: (x: string) => string,
  visit = () => tracing.visit(node),
): void {
  tracing.withTemporaries(node, (temporaries) => {
    visit();
    tracing.edits.wrap(node, "(", `,${then(capture(tracing, node, temporaries.take()))})`);
  });
}

/** The runtime gives the value that stands in for the node's own. */
export function passThrough(tracing: Tracing, node: AnyNode, entry: TableEntry): void {
  withValue(tracing, node, (x) => tracing.call(entry, [x]));
}
