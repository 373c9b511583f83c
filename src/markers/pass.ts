// The markers' pass: finds the markers, and keeps track of which are in force as it walks the program.
import type { AnyNode, Program } from "acorn";
import { Edits } from "../rewrite/edits.js";
import type { Locator, Module } from "../rewrite/locator.js";
import { Scopes } from "../rewrite/scopes.js";
import { childrenOf } from "../rewrite/syntax.js";
import { Temporaries } from "../rewrite/temporaries.js";
import { unusedPrefix, Walker } from "../rewrite/walker.js";
import type { Surroundings } from "./expression.js";
import { Guards } from "./guards.js";
import { asMarker, findMarkers, type Marker } from "./markers.js";
import { type Namespace, type Refuse, type Region, regionOf, UNMARKED } from "./region.js";
import { coversOffset, type Home, homeOf, signature, type UsesSetting } from "./setting.js";
import { Support } from "./support.js";
import { visitCondition } from "./uses/checks.js";
import { findConditions } from "./uses/conditions.js";
import { visitMarked } from "./visit.js";

const BLOCKS: readonly string[] = ["Program", "BlockStatement", "StaticBlock", "TSModuleBlock"];
const LOOP = /^(For|While|DoWhile)/;

export interface Job extends Pick<Module, "code" | "isMinified" | "isScript"> {
  readonly program: Program;
  readonly locator: Locator;
  readonly refuse: Refuse;
  readonly setting: UsesSetting | undefined;
}

class OperatorsPass extends Walker implements Surroundings {
  readonly scopes = new Scopes();
  readonly support: Support;
  declare readonly topLevel: Temporaries;
  readonly #prefix: string;
  readonly #compiled = new Set<AnyNode>();
  readonly guards: Guards;
  readonly locator: Locator;
  readonly isMinified: boolean;
  readonly #job: Job;
  readonly #home: Home | undefined;
  /** Those that are still to be tested. */
  #conditions: Set<AnyNode> | undefined;
  #region: Region = UNMARKED;
  #importsChecked = false;
  #hasUnchecked = false;
  isInLoop = false;

  constructor(job: Job) {
    const { code, program, setting } = job;
    const prefix = unusedPrefix(code, "$o");
    super(code, new Edits(code), prefix, new Temporaries(`${prefix}t`));
    this.#prefix = prefix;
    this.support = new Support(`${prefix}_`);
    this.guards = new Guards(program, this.scopes);
    this.locator = job.locator;
    this.isMinified = job.isMinified ?? false;
    this.#job = job;
    this.#home = setting && homeOf(program, setting, job.isScript ?? false);
    if (setting && !this.#home) setting.onUnreachable();
  }

  #regionOfSetting({ isStrict, warns }: UsesSetting): Region {
    const name = `${this.#prefix}checked`;
    const reach = (): string => {
      this.#importsChecked = true;
      return name;
    };
    const namespace = Object.defineProperty(reach, "atTopLevel", { get: reach });
    return { uses: { namespace, isStrict, warns, isFromSetting: true } };
  }

  /** Takes the marker out. Slow paths reach their runtime by its own words, and where those are shadowed, by an alias. */
  #remove({ name: marker, call, namespace }: Marker, statement: AnyNode): Namespace {
    const alias = `${this.#prefix}marker${this.#compiled.size}`;
    const words = this.code.slice(namespace.start, namespace.end).replace(/\/\/.*|\/\*[\s\S]*?\*\/|\s/g, "");
    const name = words.match(/[\p{ID_Start}$_][\p{ID_Continue}$]*/u)?.[0] as string;
    const binding = this.scopes.bindingOf(name);
    this.#compiled.add(call);
    this.#hasUnchecked ||= marker === "unchecked.operators";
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
    const outer = this.#region;
    if (parent === this.#home?.block) this.#region = this.#regionOfSetting(this.#job.setting as UsesSetting);
    this.#visitMarkedStatements(parent, statements);
    this.#region = outer;
  }

  #visitMarkedStatements(parent: AnyNode, statements: readonly AnyNode[]): void {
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
    this.#region = regionOf(removed, outer, this.#job.refuse);
    super.visitStatements(parent, statements.slice(index));
  }

  /** Returns whether the markers in force have had the node visited. */
  #compile(node: AnyNode, isValueUsed: boolean): boolean {
    const region = this.#region;
    const { program, setting } = this.#job;
    if (!region.arithmetic && !region.uses) return false;
    if (setting && region.uses?.isFromSetting && !coversOffset(setting, this.locator, node.start))
      return false;
    if (region.uses?.isStrict) this.#conditions ??= findConditions(program, this.code);
    if (!region.uses?.isStrict || !this.#conditions?.delete(node))
      return visitMarked(this, region, node, isValueUsed);
    visitCondition(this, region, node);
    return true;
  }

  visit(node: AnyNode, isValueUsed = true): void {
    if (this.#compiled.has(node)) return;
    const misplaced = asMarker(node, this.scopes);
    if (misplaced) {
      this.#job.refuse(
        node.start,
        `${misplaced.name}() must be the first statement of a block, a function or a module, after any directives and imports`,
      );
    }
    if (this.#compile(node, isValueUsed)) return;
    const throws = node.type === "ThrowStatement" ? 1 : 0;
    this.guards.throws += throws;
    const wasInLoop = this.isInLoop;
    this.isInLoop ||= LOOP.test(node.type);
    this.scopes.enter(node);
    this.descend(node);
    this.scopes.leave(node);
    this.isInLoop = wasInLoop;
    this.guards.throws -= throws;
  }

  /** Adds what the compiled code calls, and for the setting, its import. */
  finish(): void {
    const { edits, topLevel, support, scopes } = this;
    const { program } = this.#job;
    const block = this.#home?.block ?? program;
    const statements = (block as Program).body;
    scopes.enter(program);
    scopes.enter(block);
    if (topLevel.names) edits.append((program.body.at(-1) as AnyNode).end, `;var ${topLevel.names};`);
    const functions = support.declarationsFor((name) => scopes.bindingOf(name) !== undefined);
    if (functions) edits.append((statements.at(-1) as AnyNode).end, `;${functions}`);
    if (!this.#home || edits.count === 0) return;
    const first = statements.find((node) => !("directive" in node && node.directive)) as AnyNode;
    const declaration = this.#importsChecked ? this.#home.declare(`${this.#prefix}checked`) : "";
    // A class's decorators may stand ahead of its `export`.
    const start = Math.min(first.start, ...childrenOf(first).map((child) => child.start));
    if (declaration) edits.prepend(start, `;${declaration}`);
    edits.append((statements.at(-1) as AnyNode).end, signature(this.#hasUnchecked));
  }
}

/** Returns `undefined` where there is nothing to compile. */
export function compileProgram(job: Job): Edits | undefined {
  const pass = new OperatorsPass(job);
  pass.visit(job.program);
  pass.finish();
  return pass.edits.count > 0 ? pass.edits : undefined;
}
