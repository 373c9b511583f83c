// A bundler reads `require("./locale/" + name)` to learn which files to take, so such a request stays as written.
import type { AnyNode } from "acorn";

/** For `import()`, `require()` or `new URL(..., import.meta.url)`, the arguments after the request. */
export function argumentsAfterRequest(node: AnyNode, code: string): (AnyNode | null)[] | undefined {
  if (node.type === "ImportExpression") return [node.options];
  if (node.type !== "CallExpression" && node.type !== "NewExpression") return undefined;
  const is = (part: AnyNode | undefined, text: string): boolean =>
    part !== undefined && part.end - part.start === text.length && code.startsWith(text, part.start);
  const { callee, arguments: args } = node;
  const isRequest =
    is(callee, "require") ||
    is(callee, "require.resolve") ||
    (is(callee, "URL") && is(args[1], "import.meta.url"));
  return isRequest ? args.slice(1) : undefined;
}
