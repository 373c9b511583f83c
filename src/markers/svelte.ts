// What Svelte's compiler does to a marked script. The markers are compiled after it, since it would take their
// temporaries for reactive state, and needs `$state(...)` and `$: x = ...` as the user wrote them.
import type { AnyNode, Program } from "acorn";
import { Edits, mappedTo } from "../rewrite/edits.js";
import type { Scopes } from "../rewrite/scopes.js";
import { childrenOf, propertyName } from "../rewrite/syntax.js";

const RUNTIME = /^svelte\/internal\/(client|server)$/;

/** Svelte reserves the names that start with `$`, so none of these is the user's. */
const SET_UP: readonly RegExp[] = [
  /^(\$\.(push|check_target|append_styles|mark_module_start|prevent_snippet_stringification)|\$\$\w+\.[\w.]+)\(/,
  /^[\w$]+\[\$\.FILENAME\] =/,
  /^(const|let|var) (\[?\$|binding_group|[\w$]+ = \$\.(props_id\(|mutable_source\(\);))/,
  // A snippet, and on the server, the variables that `$:` declares.
  /^(const [\w$]+ = (\$\.wrap_snippet\(|\(\$\$)|function [\w$]+\(\$\$|let [\w$, ]+;)/,
];

/** Whether Svelte has put the statement ahead of the script's first. */
export function isSvelteSetUp({ start, end }: AnyNode, code: string, scopes: Scopes): boolean {
  const source = scopes.bindingOf("$")?.source;
  const isSvelte = source?.type === "Literal" && RUNTIME.test(String(source.value));
  return isSvelte && SET_UP.some((pattern) => pattern.test(code.slice(start, end)));
}

/** How many arguments name the variable, and the text that reads and that writes it. */
type Access = [count: number, read: string, write: string];

/** `args` are those of a call such as `$.update_prop(n, -1)`. */
function accessOf(helper: string, [first, second, third]: string[], isServer: boolean): Access | undefined {
  switch (helper.replace("_pre", "")) {
    case "update":
      return [1, `$.get(${first})`, `$.set(${first},$$value)`];
    case "update_prop":
    case "update_derived":
      return [1, `${first}()`, `${first}($$value)`];
    case "update_store":
      return isServer
        ? [3, `$.store_get(${first},${second},${third})`, `$.store_set(${third},$$value)`]
        : [2, second, `$.store_set(${first},$$value)`];
    default:
      return undefined;
  }
}

/** Svelte hides `n++` in a call to its runtime. This spells each one out again, or returns `undefined` for none. */
export function spellOutUpdates(program: Program, code: string): Edits | undefined {
  const side = program.body
    .map(
      (node) =>
        node.type === "ImportDeclaration" &&
        node.specifiers[0]?.local.name === "$" &&
        String(node.source.value).match(RUNTIME)?.[1],
    )
    .find(Boolean);
  if (!side) return undefined;
  const edits = new Edits(code);
  const textOf = ({ start, end }: AnyNode): string => code.slice(start, end).replace(/\s*\n\s*/g, "");
  const search = (node: AnyNode): void => {
    for (const child of childrenOf(node)) search(child);
    if (node.type !== "CallExpression" || node.callee.type !== "MemberExpression") return;
    const helper = propertyName(node.callee);
    if (!helper?.startsWith("update") || textOf(node.callee.object) !== "$") return;
    const args = node.arguments.map(textOf);
    const access = accessOf(helper, args, side === "server");
    if (!access) return;
    const [count, read, write] = access;
    const operator = args.length > count ? "--" : "++";
    // A parameter with the variable's own name, so that a message quotes that.
    const name = /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u.test(args[0]) ? args[0] : "state";
    const update = helper.includes("_pre") ? operator + name : name + operator;
    const body = `const $$result=${mappedTo(node.start)}${update};$$set(${name});return $$result`;
    edits.replace(node.start, node.end, `((${name},$$set)=>{${body}})(${read},$$value=>${write})`);
  };
  search(program);
  return edits.count > 0 ? edits : undefined;
}
