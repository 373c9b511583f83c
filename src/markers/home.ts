// Finds where a file's own statements are, and how it can ask for the runtime there.
import type { AnyNode, Program } from "acorn";
import type { Module } from "../rewrite/locator.js";
import type { Scopes } from "../rewrite/scopes.js";
import { childrenOf, isErased } from "../rewrite/syntax.js";
import { requestOf } from "../uses/paths.js";
import type { Marker } from "./markers.js";
import type { Request } from "./runtime.js";

const SNAN = /^(npm:)?snan(@[^/]*)?$/;

function needsModule(node: AnyNode, isNested = false): boolean {
  if (/^(Import|Export\w+)Declaration$/.test(node.type)) return !isNested && !isErased(node);
  if (node.type === "MetaProperty") return node.meta.name === "import";
  if (!isNested && (node.type === "AwaitExpression" || (node.type === "ForOfStatement" && node.await)))
    return true;
  const isInside = isNested || "params" in node || (node.type as string) === "TSModuleBlock";
  return childrenOf(node).some((child) => needsModule(child, isInside));
}

/** A test runner compiles a module as a script, inside a function that is given `require`. */
function wrappedBody(node: AnyNode): AnyNode | undefined {
  if (!("params" in node)) return childrenOf(node).map(wrappedBody).find(Boolean);
  const hasRequire = node.params.some((name) => name.type === "Identifier" && name.name === "require");
  return hasRequire && node.body?.type === "BlockStatement" ? node.body : undefined;
}

export interface Home {
  /** The block that holds the file's own statements. */
  readonly block: AnyNode;
  readonly request: Request;
}

/** For a file that the setting marks. A classic script has none. */
export function homeOf(program: Program, isEsm: boolean, isScript: boolean): Home | undefined {
  const block = isScript ? wrappedBody(program) : program;
  const isImport = !isScript && (isEsm || needsModule(program));
  return block && { block, request: { specifier: "snan", isImport } };
}

/** For a written marker, the runtime comes the way that the marker came, or else from the project's own snan. */
export function requestFor(
  { namespace }: Marker,
  program: Program,
  scopes: Scopes,
  { code, isScript, resolvesSnan }: Module,
): Request | undefined {
  const source = isScript ? undefined : requestOf(namespace, scopes);
  const specifier = source && (SNAN.test(source) ? source : resolvesSnan?.() && "snan");
  if (!specifier) return undefined;
  const isImport = needsModule(program);
  return isImport || (/\brequire\(/.test(code) && !scopes.bindingOf("require"))
    ? { specifier, isImport }
    : undefined;
}
