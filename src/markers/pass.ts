// The markers' pass: finds the markers, and keeps track of which are in force as it walks the program.
import type { AnyNode, ArrowFunctionExpression, Program } from "acorn";
import { Edits } from "../rewrite/edits.js";
import type { Locator, Module } from "../rewrite/locator.js";
import { Scopes } from "../rewrite/scopes.js";
import { childrenOf, unwrapped } from "../rewrite/syntax.js";
import { Temporaries } from "../rewrite/temporaries.js";
import { unusedPrefix, Walker } from "../rewrite/walker.js";
import { Guards } from "./guards.js";
import { type Home, homeOf, requestFor } from "./home.js";
import { isFixedOver, isSimpleLoop, missingSemicolons, onOneLine } from "./loops.js";
import { asMarker, findMarkers, type PlacedMarker } from "./markers.js";
import { isHoistedFunction } from "./preamble.js";
import { checksConditions, type Namespace, type Refuse, type Region, regionOf, UNMARKED } from "./region.js";
import { Runtime } from "./runtime.js";
import { coversOffset, signature, type UsesSetting } from "./setting.js";
import { Sites } from "./sites.js";
import type { Surroundings } from "./surroundings.js";
import { visitCondition } from "./uses/checks.js";
import { findConditions } from "./uses/conditions.js";
import { visitMarked } from "./visit.js";
import { isInSetup, isRenderFunction } from "./vue.js";

const BLOCKS: readonly string[] = ["Program", "BlockStatement", "StaticBlock", "TSModuleBlock"];

export interface Job extends Module {
  readonly program: Program;
  readonly locator: Locator;
  readonly refuse: Refuse;
  readonly setting: UsesSetting | undefined;
}

class OperatorsPass extends Walker implements Surroundings {
  readonly scopes = new Scopes();
  readonly runtime: Runtime;
  readonly sites: Sites;
  declare readonly topLevel: Temporaries;
  readonly #prefix: string;
  readonly #compiled = new Set<AnyNode>();
  readonly guards: Guards;
  readonly locator: Locator;
  readonly isMinified: boolean;
  readonly #job: Job;
  readonly #home: Home | undefined;
  #conditions: Set<AnyNode> | undefined;
  /** The condition whose test is being written. */
  #tested: AnyNode | undefined;
  #region: Region = UNMARKED;
  #hasUnchecked = false;
  /** While the copy of a loop is being written: the arrays that it takes for float arrays. */
  #copy: { readonly loop: AnyNode; readonly arrays: Set<string> } | undefined;
  /** How an expression is to be visited, when the walk reaches it. */
  readonly #plans = new Map<AnyNode, (node: AnyNode) => void>();
  /** What a marker in a Vue component's `setup` asks, which holds for its markup too. */
  #ofComponent: Region["uses"];
  /** A label must stay on its loop. */
  #labelled: AnyNode | undefined;

  constructor(job: Job) {
    const { code, program, setting } = job;
    const prefix = unusedPrefix(code, "$o");
    super(code, new Edits(code), prefix, new Temporaries(`${prefix}t`));
    this.#prefix = prefix;
    this.runtime = new Runtime(prefix);
    this.sites = new Sites(job, job.locator, setting !== undefined);
    this.guards = new Guards(program, this.scopes);
    this.locator = job.locator;
    this.isMinified = job.isMinified ?? false;
    this.#job = job;
    this.#home = setting && homeOf(program, setting.isEsm, job.isScript ?? false);
    this.runtime.offer(this.#home?.request);
    if (setting && !this.#home) setting.onUnreachable();
  }

  protected override get declaresFirst(): boolean {
    return this.#job.isWatched === true || this.isMinified;
  }

  /** Takes the marker out. With no import, formulas reach their runtime by its own words, or if those are shadowed, an alias. */
  #remove(marker: PlacedMarker): Namespace {
    const { call, namespace, statement } = marker;
    const alias = `${this.#prefix}marker${this.#compiled.size}`;
    const words = this.code.slice(namespace.start, namespace.end).replace(/\/\/.*|\/\*[\s\S]*?\*\/|\s/g, "");
    const name = words.match(/[\p{ID_Start}$_][\p{ID_Continue}$]*/u)?.[0] as string;
    const binding = this.scopes.bindingOf(name);
    this.#compiled.add(call);
    this.#hasUnchecked ||= marker.name === "unchecked.operators";
    const isAlone = statement.type === "ExpressionStatement" && statement.expression === call;
    this.edits.remove(call.start, call.end);
    if (!isAlone) this.edits.prepend(call.start, " 0");
    if (!this.runtime.isImported)
      this.runtime.offer(requestFor(marker, this.#job.program, this.scopes, this.#job));
    if (this.runtime.isImported)
      return () => this.runtime.member(`$${marker.name.split(".")[0]}` as "$checked");
    let hasAlias = false;
    return () => {
      if (this.scopes.bindingOf(name) === binding) return words;
      // Hoisted, since an import cycle may call a module's function before its first statement has run.
      if (!hasAlias) this.edits.append(statement.end, `;function ${alias}(){return ${words}}`);
      hasAlias = true;
      return `${alias}()`;
    };
  }

  protected override visitStatements(parent: AnyNode, statements: readonly AnyNode[]): void {
    const outer = this.#region;
    if (parent === this.#home?.block) {
      const { isStrict, isBoxed, warns } = this.#job.setting as UsesSetting;
      this.#region = { uses: { isStrict, isBoxed, warns, isFromSetting: true } };
    }
    this.#visitMarkedStatements(parent, statements);
    this.#region = outer;
  }

  #visitMarkedStatements(parent: AnyNode, statements: readonly AnyNode[]): void {
    const found = BLOCKS.includes(parent.type) ? findMarkers(statements, this.code, this.scopes) : [];
    const markers = found.filter(({ call }) => !this.#compiled.has(call));
    if (markers.length === 0) {
      super.visitStatements(parent, statements);
      return;
    }
    const outer = this.#region;
    const removed = markers.map((marker) => ({ ...marker, reach: this.#remove(marker) }));
    const region = regionOf(removed, outer, this.#job.refuse);
    const { index } = markers[markers.length - 1];
    if (isInSetup(this.scopes, parent)) this.#ofComponent ??= region.uses;
    // What comes before is imports and the like, or another compiler's work.
    for (const statement of statements.slice(0, index)) {
      this.#region = isHoistedFunction(statement) ? region : UNMARKED;
      this.visit(statement);
      if (this.code[statement.end - 1] !== ";") this.edits.append(statement.end, ";");
    }
    this.#region = region;
    super.visitStatements(parent, statements.slice(index));
  }

  /** Returns whether the markers in force have had the node visited. */
  #compile(node: AnyNode, isValueUsed: boolean): boolean {
    const region = this.#region;
    const { program, setting } = this.#job;
    if (!region.arithmetic && !region.uses) return false;
    if (setting && region.uses?.isFromSetting && !coversOffset(setting, this.locator, node.start))
      return false;
    if (checksConditions(region)) this.#conditions ??= findConditions(program, this.code);
    if (!this.isCondition(node)) return visitMarked(this, region, node, isValueUsed) || this.#visitLoop(node);
    this.#tested = node;
    visitCondition(this, region, node);
    this.#tested = undefined;
    return true;
  }

  noteCondition(node: AnyNode): void {
    this.#conditions?.add(unwrapped(node));
  }

  isCondition(node: AnyNode): boolean {
    return checksConditions(this.#region) && this.#conditions?.has(node) === true && node !== this.#tested;
  }

  visitReturning(arrow: AnyNode, visitBody: (body: AnyNode) => void): void {
    this.#plans.set((arrow as ArrowFunctionExpression).body, visitBody);
    this.visit(arrow);
  }

  takesNaN(array: string): boolean {
    const isFixed = !!this.#copy && isFixedOver(this.#copy.loop, array, this.scopes);
    if (isFixed) this.#copy?.arrays.add(array);
    return isFixed;
  }

  #visitLoop(loop: AnyNode): boolean {
    const { code, edits, runtime, sites } = this;
    const { isWatched, hasNoMap } = this.#job;
    if (isWatched || this.#region.arithmetic || loop === this.#labelled || !isSimpleLoop(loop, this.scopes))
      return false;
    const [count, arrays] = [edits.count, new Set<string>()];
    this.#copy = { loop, arrays };
    sites.furthest = loop.start;
    this.#visitChildren(loop);
    this.#copy = undefined;
    for (const end of missingSemicolons((loop as { body: AnyNode }).body, code)) edits.append(end, ";");
    const copy = edits.withdraw(count, loop.start, onOneLine(loop, code));
    const wouldMoveLine = hasNoMap && code.slice(loop.start, sites.furthest).includes("\n");
    this.#visitChildren(loop);
    if (arrays.size === 0 || wouldMoveLine) return true;
    const tests = [...arrays].map((array) => `${runtime.open("$takesNaN")}${array})`);
    edits.wrap(loop, `{if(${[runtime.isHere, ...tests].join("&&")}){${copy}}else `, "}");
    return true;
  }

  #visitUnder(region: Region, node: AnyNode): void {
    const outer = this.#region;
    this.#region = region;
    this.#visitChildren(node);
    this.#region = outer;
  }

  #visitChildren(node: AnyNode): void {
    this.scopes.enter(node);
    this.descend(node);
    this.scopes.leave(node);
  }

  visit(node: AnyNode, isValueUsed = true): void {
    const plan = this.#plans.get(node);
    if (plan && this.#plans.delete(node)) plan(node);
    else if (this.#ofComponent && isRenderFunction(node)) this.#visitUnder({ uses: this.#ofComponent }, node);
    else if (!this.#compiled.has(node)) this.#visitAsWritten(node, isValueUsed);
  }

  #visitAsWritten(node: AnyNode, isValueUsed: boolean): void {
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
    if (node.type === "LabeledStatement") this.#labelled = node.body;
    this.#visitChildren(node);
    this.guards.throws -= throws;
  }

  /** Adds the runtime that the compiled code calls, and for the setting, its signature. */
  finish(): void {
    const { edits, topLevel, runtime } = this;
    const { program, setting, isInPlace } = this.#job;
    const statements = ((this.#home?.block ?? program) as Program).body;
    const end = statements.at(-1)?.end ?? 0;
    const notice = isInPlace && runtime.head ? `/*#__PURE__*/${runtime.open("$noteCoverage")});` : "";
    if (topLevel.names) edits.append((program.body.at(-1) as AnyNode).end, `;var ${topLevel.names};`);
    if (runtime.tail) edits.append(end, `;${runtime.tail}`);
    if (runtime.head) {
      const first = statements.find((node) => !("directive" in node && node.directive)) as AnyNode;
      // A class's decorators may stand ahead of its `export`.
      const start = Math.min(first.start, ...childrenOf(first).map((child) => child.start));
      edits.prepend(start, `;${runtime.head}${notice}`);
    }
    // On disk, even a file with no use in it must show that it was seen.
    if (setting && this.#home && (edits.count > 0 || (isInPlace && end > 0)))
      edits.append(end, signature(setting, this.#hasUnchecked));
  }
}

/** Returns `undefined` where there is nothing to compile. */
export function compileProgram(job: Job): Edits | undefined {
  const pass = new OperatorsPass(job);
  pass.visit(job.program);
  pass.finish();
  return pass.edits.count > 0 ? pass.edits : undefined;
}
