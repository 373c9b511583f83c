// A bundler reads `require("./locale/" + name)` to learn which files to take, so such a request stays as written.
import type { AnyNode } from "acorn";
import { parseJavaScript } from "../../rewrite/parse.js";
import { withoutEdits } from "../../trace/js/fences.js";

const MAY_HAVE_EDIT = /\b(?:require|import|URL|resolve)\s*\([^)]{0,400}? \/\*</;

function isRequest(node: AnyNode, code: string): boolean {
  if (node.type === "ImportExpression") return true;
  if (node.type !== "CallExpression" && node.type !== "NewExpression") return false;
  const text = (part: AnyNode | undefined): string => (part ? code.slice(part.start, part.end) : "");
  const callee = text(node.callee);
  return callee === "URL"
    ? text(node.arguments[1]) === "import.meta.url"
    : /^require(\.resolve)?$/.test(callee);
}

function requestsIn(code: string): AnyNode[] {
  const requests: AnyNode[] = [];
  const pending: unknown[] = [parseJavaScript(code)];
  while (pending.length > 0) {
    const node = pending.pop() as AnyNode;
    if (isRequest(node, code)) requests.push(node);
    else for (const child of Object.values(node)) if (typeof child === "object" && child) pending.push(child);
  }
  return requests.sort((a, b) => a.start - b.start);
}

const lastLineLength = (text: string): number => text.length - text.lastIndexOf("\n");

/** Spaces take the edits' room, so that the source map holds for what follows. */
export function withPlainRequests(traced: string): string {
  if (!MAY_HAVE_EDIT.test(traced)) return traced;
  let [code, at] = ["", 0];
  for (const { start, end } of requestsIn(traced)) {
    const edited = traced.slice(start, end);
    const plain = withoutEdits(edited);
    const room = " ".repeat(lastLineLength(edited) - lastLineLength(plain));
    code += traced.slice(at, start) + plain + room;
    at = end;
  }
  return code + traced.slice(at);
}
