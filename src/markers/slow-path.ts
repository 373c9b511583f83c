// Writes the call that takes a formula again where its fast path will not do. `src/core/helpers/redo.ts` answers it.
import { mappedTo } from "../rewrite/edits.js";
import { isStep, type Leaf, type Step, type Value } from "./formula.js";

/** Pieces of an expression for an array that holds the result. Each goes on the line of its offset. */
export type SlowPath = readonly { readonly offset?: number; readonly text: string }[];

/** Each value after its operands, which is the order of evaluation. */
function inOrder(value: Value, found: Value[] = []): Value[] {
  if (isStep(value)) for (const operand of value.operands) inOrder(operand, found);
  found.push(value);
  return found;
}

const isLeaf = (value: Value): value is Leaf => !isStep(value);
const letterOf = ({ slot, isSpread }: Leaf): string => (isSpread ? "s" : slot ? "e" : "v");
const symbolOf = ({ operation }: Step): string => (operation === "join" ? "+" : operation);

/** One call takes every value, so that none has to be kept across a call, which would slow the fast path. */
function valuesOf(leaves: readonly Leaf[], target: string | undefined): string[] {
  return [...leaves.flatMap(({ text, slot }) => [text, ...(slot ?? [])]), ...(target ? [target] : [])];
}

/** A call for each step, so that a stack points at the one that failed, with its operands as the user wrote them. */
export function slowPath(root: Step, runtime: string, target: string | undefined): SlowPath {
  const values = inOrder(root);
  const [leaves, steps] = [values.filter(isLeaf), values.filter(isStep)];
  const indices = new Map([...leaves, ...steps].map((value, index) => [value, index]));
  // Terser maps no method name, so a call takes the place of the last argument before it.
  const listed = (args: unknown[], next: Step | undefined): string =>
    [...args.slice(0, -1), (next ? mappedTo(next.offset) : "") + args.at(-1)].join();
  const letters = `"${leaves.map(letterOf).join("")}"`;
  return [
    { text: `${runtime}.redo(${listed([letters, ...valuesOf(leaves, target)], steps[0])})` },
    ...steps.map((step, i) => {
      const { operands, offset } = step;
      const quotes = JSON.stringify(operands.map(({ quote }) => quote).join("\n"));
      const args = [`"${symbolOf(step)}"`, quotes, ...operands.map((operand) => indices.get(operand))];
      return { offset, text: `${mappedTo(offset)}.step(${listed(args, steps[i + 1])})` };
    }),
    { text: ".cell" },
  ];
}

/** For a minified build: one call, with the formula in postfix. A step that is not binary leads with its count. */
export function compactSlowPath(root: Step, runtime: string, target: string | undefined): SlowPath {
  const values = inOrder(root);
  const words = values.map((value) => {
    if (isLeaf(value)) return letterOf(value);
    return `${value.operands.length === 2 ? "" : value.operands.length}${symbolOf(value)}`;
  });
  const args = [`"${words.join(" ")}"`, ...valuesOf(values.filter(isLeaf), target)];
  return [{ offset: root.offset, text: `${mappedTo(root.offset)}${runtime}.run(${args})` }];
}
