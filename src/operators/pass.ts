// The markers' pass: finds the markers, and keeps track of which are in force as it walks the program.
import type { AnyNode, Program } from "acorn";
import { Edits } from "../rewrite/edits.js";
import type { Locator } from "../rewrite/locator.js";
import { Scopes } from "../rewrite/scopes.js";
import { Temporaries } from "../rewrite/temporaries.js";
import { unusedPrefix, Walker } from "../rewrite/walker.js";
import type { Surroundings } from "./expression.js";
import { asMarker, findMarkers, type Marker } from "./markers.js";
import { type Namespace, type Refuse, type Region, regionOf, UNMARKED } from "./region.js";
import { Support } from "./support.js";
import { visitMarked } from "./visit.js";

const BLOCKS: readonly string[] = ["Program", "BlockStatement", "StaticBlock", "TSModuleBlock"];
const LOOP = /^(For|While|DoWhile)/;

class OperatorsPass extends Walker implements Surroundings {
  readonly scopes = new Scopes();
  readonly support: Support;
  declare readonly topLevel: Temporaries;
  readonly #prefix: string;
  readonly #compiled = new Set<AnyNode>();
  #region: Region = UNMARKED;
  isInLoop = false;

  constructor(
    code: string,
    readonly locator: Locator,
    private readonly refuse: Refuse,
    readonly isMinified: boolean,
  ) {
    const prefix = unusedPrefix(code, "$o");
    super(code, new Edits(code), prefix, new Temporaries(`${prefix}t`));
    this.#prefix = prefix;
    this.support = new Support(`${prefix}_`);
  }

  /** Takes the marker out. Slow paths reach their runtime by its own words, and where those are shadowed, by an alias. */
  #remove({ call, namespace }: Marker, statement: AnyNode): Namespace {
    const alias = `${this.#prefix}marker${this.#compiled.size}`;
    const words = this.code.slice(namespace.start, namespace.end).replace(/\/\/.*|\/\*[\s\S]*?\*\/|\s/g, "");
    const name = words.match(/[\p{ID_Start}$_][\p{ID_Continue}$]*/u)?.[0] as string;
    const binding = this.scopes.bindingOf(name);
    this.#compiled.add(call);
    const isAlone = statement.type === "ExpressionStatement" && statement.expression === call;
    this.edits.replace(call.start, call.end, isAlone ? "" : " 0");
    let hasAlias = false;
    const reach = (): string => {
      if (this.scopes.bindingOf(name) === binding) return words;
      // Hoisted, since an import cycle may call a module's function before its first statement has run.
      if (!hasAlias) this.edits.append(statement.end, `;function ${alias}(){return ${words}}`);
      hasAlias = true;
      return `${alias}()`;
    };
    const isTopLevel = name !== "this" && (!binding || binding.scope.type === "Program");
    return Object.assign(reach, { atTopLevel: isTopLevel ? words : undefined });
  }

  protected override visitStatements(parent: AnyNode, statements: readonly AnyNode[]): void {
    const markers = BLOCKS.includes(parent.type) ? findMarkers(statements, this.code, this.scopes) : [];
    if (markers.length === 0) {
      super.visitStatements(parent, statements);
      return;
    }
    const outer = this.#region;
    const removed = markers.map((marker) => ({
      ...marker,
      reach: this.#remove(marker, statements[marker.index]),
    }));
    const { index } = markers[markers.length - 1];
    // What comes before is imports and the like, or another compiler's work.
    this.#region = UNMARKED;
    super.visitStatements(parent, statements.slice(0, index));
    if (index > 0 && this.code[statements[index - 1].end - 1] !== ";")
      this.edits.append(statements[index - 1].end, ";");
    this.#region = regionOf(removed, outer, this.refuse);
    super.visitStatements(parent, statements.slice(index));
    this.#region = outer;
  }

  visit(node: AnyNode, isValueUsed = true): void {
    if (this.#compiled.has(node)) return;
    const misplaced = asMarker(node, this.scopes);
    if (misplaced) {
      this.refuse(
        node.start,
        `${misplaced.name}() must be the first statement of a block, a function or a module, after any directives and imports`,
      );
    }
    const region = this.#region;
    if ((region.arithmetic || region.uses) && visitMarked(this, region, node, isValueUsed)) return;
    const wasInLoop = this.isInLoop;
    this.isInLoop ||= LOOP.test(node.type);
    this.scopes.enter(node);
    this.descend(node);
    this.scopes.leave(node);
    this.isInLoop = wasInLoop;
  }
}

/** Returns `undefined` where the program has no marker. */
export function compileProgram(
  program: Program,
  code: string,
  locator: Locator,
  refuse: Refuse,
  isMinified: boolean,
): Edits | undefined {
  const pass = new OperatorsPass(code, locator, refuse, isMinified);
  pass.visit(program);
  const { edits, topLevel, support, scopes } = pass;
  scopes.enter(program);
  const functions = support.declarationsFor((name) => scopes.bindingOf(name) !== undefined);
  const declarations = (topLevel.names && `var ${topLevel.names};`) + functions;
  if (declarations) edits.append((program.body.at(-1) as AnyNode).end, `;${declarations}`);
  return edits.count > 0 ? edits : undefined;
}
