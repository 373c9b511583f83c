// Finds what a name refers to, and who assigns to it.
import type { AnyNode, Identifier } from "acorn";
import { childrenOf, isErased, isNamed, keyName, lastOf, propertyName, unwrapped } from "./syntax.js";

export interface Binding {
  readonly scope: AnyNode;
  /** A function or a class is `declared`; a `let` or a parameter is `other`. */
  readonly kind: "import" | "const" | "var" | "declared" | "other";
  /** The export or property that it was taken from: `b`, in `import { b as x }`, `{ b: x } = a` or `x = a.b`. */
  readonly key?: string;
  /** The module of an import, or the initialiser of a variable. */
  readonly source?: AnyNode | null;
}

interface Assignments {
  readonly anywhere: Set<string>;
  readonly inNestedFunctions: Set<string>;
  /** A direct `eval` can assign to any variable that it sees, or declare one that hides it. */
  hasEval: boolean;
  /** Outside strict mode, `arguments` is another way to assign to a parameter. */
  hasArguments: boolean;
}

const FUNCTIONS = new Set(
  "FunctionDeclaration FunctionExpression ArrowFunctionExpression StaticBlock PropertyDefinition AccessorProperty Program TSModuleBlock".split(
    " ",
  ),
);
const BLOCKS = new Set(
  "BlockStatement ForStatement ForInStatement ForOfStatement SwitchStatement CatchClause ClassExpression WithStatement".split(
    " ",
  ),
);
const SCOPES = new Set([...FUNCTIONS, ...BLOCKS]);
const NAMED_DECLARATIONS = new Set(
  ["Function", "Class", "TSEnum", "TSModule"].map((name) => `${name}Declaration`),
);
/** Declarations, and what may hold one in the same function. */
const MAY_DECLARE = new Set([
  ...NAMED_DECLARATIONS,
  ...[...BLOCKS].filter((type) => type !== "ClassExpression"),
  ..."Import Variable TSImportEquals ExportNamed ExportDefault"
    .split(" ")
    .map((name) => `${name}Declaration`),
  ..."IfStatement WhileStatement DoWhileStatement TryStatement LabeledStatement SwitchCase".split(" "),
]);

function eachName(pattern: AnyNode, found: (name: string, key?: string) => void, key?: string): void {
  const node = unwrapped(pattern);
  if (node.type === "Identifier") found(node.name, key);
  else if (node.type === "Property")
    eachName(node.value, found, node.computed ? undefined : keyName(node.key));
  else if (node.type === "AssignmentPattern") eachName(node.left, found, key);
  else if (/Pattern$|^(RestElement|TSParameterProperty)$/.test(node.type))
    for (const child of childrenOf(node)) eachName(child, found);
}

function bindingsOf(scope: AnyNode): Map<string, Binding> {
  const bindings = new Map<string, Binding>();
  const declare = (pattern: AnyNode | null | undefined, kind: Binding["kind"]): void => {
    if (pattern) eachName(pattern, (name) => bindings.set(name, { scope, kind }));
  };
  const collect = (node: AnyNode, isOwnBlock: boolean): void => {
    if (!MAY_DECLARE.has(node.type) || isErased(node)) return;
    if (node.type === "ImportDeclaration") {
      for (const specifier of node.specifiers) {
        if (isErased(specifier)) continue;
        const key = specifier.type === "ImportSpecifier" ? keyName(specifier.imported) : undefined;
        bindings.set(specifier.local.name, { scope, kind: "import", key, source: node.source });
      }
    } else if (node.type === "VariableDeclaration") {
      if (node.kind === "var" ? !FUNCTIONS.has(scope.type) : !isOwnBlock) return;
      const kind = node.kind === "const" || node.kind === "var" ? node.kind : "other";
      for (const { id, init } of node.declarations) {
        const value = init && lastOf(init);
        const taken = value?.type === "MemberExpression" ? propertyName(value) : undefined;
        eachName(id, (name, key) => bindings.set(name, { scope, kind, key, source: init }), taken);
      }
    } else if ((node.type as string) === "TSImportEqualsDeclaration") {
      const { id, moduleReference } = node as unknown as {
        id: Identifier;
        moduleReference: { right?: Identifier; expression?: AnyNode };
      };
      const { right, expression } = moduleReference;
      bindings.set(id.name, { scope, kind: "import", key: right?.name, source: expression });
    } else if (NAMED_DECLARATIONS.has(node.type)) {
      if (isOwnBlock) declare((node as { id?: AnyNode }).id, "declared");
    } else if (isOwnBlock || FUNCTIONS.has(scope.type)) {
      for (const child of childrenOf(node)) collect(child, isOwnBlock && !BLOCKS.has(node.type));
    }
  };
  if (scope.type === "FunctionExpression" || scope.type === "ClassExpression") declare(scope.id, "declared");
  if (scope.type === "CatchClause") declare(scope.param, "other");
  if ("params" in scope) for (const parameter of scope.params) declare(parameter, "other");
  for (const child of childrenOf(scope)) collect(child, true);
  return bindings;
}

export function targetOf(node: AnyNode): AnyNode | undefined {
  if (node.type === "UpdateExpression") return node.argument;
  const assigns =
    node.type === "AssignmentExpression" || node.type === "ForInStatement" || node.type === "ForOfStatement";
  return assigns ? node.left : undefined;
}

const searched = new WeakMap<AnyNode, Assignments>();

/** Goes by name alone, so it may find too many. */
export function assignmentsIn(root: AnyNode): Assignments {
  const known = searched.get(root);
  if (known) return known;
  const found: Assignments = {
    anywhere: new Set(),
    inNestedFunctions: new Set(),
    hasEval: false,
    hasArguments: false,
  };
  const search = (node: AnyNode, isNested: boolean): void => {
    if (node.type === "CallExpression") found.hasEval ||= isNamed(unwrapped(node.callee), "eval");
    found.hasArguments ||= isNamed(node, "arguments");
    const target = targetOf(node);
    if (target) {
      eachName(target, (name) => {
        found.anywhere.add(name);
        if (isNested) found.inNestedFunctions.add(name);
      });
    }
    for (const child of childrenOf(node)) search(child, isNested || FUNCTIONS.has(child.type));
  };
  search(root, false);
  searched.set(root, found);
  return found;
}

/** The scopes around the node that a walk is at. Each is read only when a name is looked up in it. */
export class Scopes {
  readonly #open: AnyNode[] = [];
  /** The bindings of each open scope. */
  readonly #read: (Map<string, Binding> | undefined)[] = [];

  /** Call before visiting what is inside a node, and `leave` after. */
  enter(node: AnyNode): void {
    if (SCOPES.has(node.type)) this.#read[this.#open.push(node) - 1] = undefined;
  }

  leave(node: AnyNode): void {
    if (this.#open[this.#open.length - 1] === node) this.#open.pop();
  }

  #bindingsAt(depth: number): Map<string, Binding> {
    this.#read[depth] ??= bindingsOf(this.#open[depth]);
    return this.#read[depth];
  }

  #depthOf(name: string): number {
    let depth = this.#open.length - 1;
    while (depth >= 0 && !this.#bindingsAt(depth).has(name)) depth--;
    return depth;
  }

  /** `undefined` for a global. */
  bindingOf(name: string): Binding | undefined {
    const depth = this.#depthOf(name);
    return depth < 0 ? undefined : this.#bindingsAt(depth).get(name);
  }

  /** Whether reading the name has no effect, and no code but the current function's can change its value. */
  isPrivate(name: string): boolean {
    const depth = this.#depthOf(name);
    const inner = this.#open.slice(depth + 1);
    if (depth < 0 || inner.some(({ type }) => type === "WithStatement")) return false;
    const { kind, scope } = this.bindingOf(name) as Binding;
    if (kind === "import") return false;
    const nested = inner.find(({ type }) => FUNCTIONS.has(type));
    if (kind === "const") return !nested || !assignmentsIn(nested).hasEval;
    const { anywhere, inNestedFunctions, hasEval, hasArguments } = assignmentsIn(scope);
    const isParameter = "params" in scope;
    // What a namespace exports is a property, which any code can assign to.
    if (hasEval || (hasArguments && isParameter) || (scope.type as string) === "TSModuleBlock") return false;
    return nested ? kind !== "var" && !anywhere.has(name) : !inNestedFunctions.has(name);
  }
}
