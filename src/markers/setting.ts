// Compiles a file that package.json marks as if it began with `checked.uses()`: finds where to import `checked`, and
// keeps a file from being compiled twice, when its `unchecked.operators()` would be gone.
import type { AnyNode, Program } from "acorn";
import type { Locator } from "../rewrite/locator.js";
import { childrenOf, isErased } from "../rewrite/syntax.js";

export interface UsesSetting {
  readonly isStrict: boolean;
  readonly warns: boolean;
  /** For a bundle that is marked in part: whether what came from this source is. */
  covers?(source: string): boolean;
  /** It is marked by way of its map. */
  readonly isBuilt: boolean;
  /** Whether the file would run as an ES module, even with no import or export. */
  readonly isEsm: boolean;
  /** Hears that the file is a classic script, which can import nothing. */
  onUnreachable(): void;
}

const SIGNATURE = "snan: uses compiled";
const COMPILED_USE = /\.uses\.raise\b/g;

/** Bundlers keep a comment that starts with `!`, which matters most where nothing else shows the work. */
export function signature(hasLostMarker: boolean): string {
  return `/*${hasLostMarker ? "!" : ""} ${SIGNATURE} */`;
}

export function coversOffset({ covers }: UsesSetting, locator: Locator, offset: number): boolean {
  return covers?.(locator.fileAt(locator.locate(offset)[0])) ?? true;
}

export function isCompiledAlready(setting: UsesSetting, code: string, locator: Locator): boolean {
  if (!setting.covers && code.includes(` ${SIGNATURE} */`)) return true;
  const uses = setting.isBuilt ? [...code.matchAll(COMPILED_USE)] : [];
  return uses.some(({ index }) => coversOffset(setting, locator, index));
}

function needsModule(node: AnyNode, isNested: boolean): boolean {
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
  /** A statement that declares `checked` under this name. */
  declare(name: string): string;
}

export function homeOf(program: Program, setting: UsesSetting, isScript: boolean): Home | undefined {
  const block = isScript ? wrappedBody(program) : program;
  if (!block) return undefined;
  const declare = (name: string): string =>
    !isScript && (setting.isEsm || needsModule(program, false))
      ? `import{checked as ${name}}from"snan";`
      : `var ${name}=require("snan").checked;`;
  return { block, declare };
}
