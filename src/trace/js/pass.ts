// Walks a file's syntax tree, hands each node to its visitor, and adds the table that the runtime reads.
import type { AnyNode, Program } from "acorn";
import { hashName } from "../../core/registry/tags.js";
import { Edits } from "../../rewrite/edits.js";
import { Locator, type Module } from "../../rewrite/locator.js";
import { parseJavaScript } from "../../rewrite/parse.js";
import { Scopes } from "../../rewrite/scopes.js";
import { isErased } from "../../rewrite/syntax.js";
import { Temporaries } from "../../rewrite/temporaries.js";
import { unusedPrefix, Walker } from "../../rewrite/walker.js";
import { fenced, SIGNATURE, safeLiteral } from "./fences.js";
import { enclosingName, keepFunctionsUnnamed } from "./function-names.js";
import { dispatcher, UNTRACED } from "./helpers.js";
import { stringDecoderIdioms } from "./idioms.js";
import { holdsMarkerOutput } from "./markers.js";
import { mathAliasesIn } from "./syntax.js";
import { type TableEntry, tableText } from "./table.js";
import type { Tracing } from "./tracing.js";
import { guardAssertion } from "./visitors/assertions.js";
import { noteEscapingEval } from "./visitors/code.js";
import { VISITORS, type Visitor } from "./visitors/index.js";

/** An entry with no place counts as the module's own. */
function fileIndexOf(entry: TableEntry): number {
  if (entry[0] === "elements" || entry[0] === "fields") return 0;
  return (entry[0] === "formula" ? entry[1][0]?.[1][0] : entry[1][0]) ?? 0;
}

const MAKES_SITES = new Set<TableEntry[0]>([
  "formula",
  "literal",
  "callback",
  "slip",
  "field",
  "stored",
  "floats",
]);

const SAMPLE_LENGTH = 4096;

/** Enough of the code to tell it from another version of the file. */
function sampleOf(code: string): string {
  return code.length <= 2 * SAMPLE_LENGTH
    ? code
    : code.slice(0, SAMPLE_LENGTH) + code.length + code.slice(-SAMPLE_LENGTH);
}

class TracingPass extends Walker implements Tracing {
  readonly locator: Locator;
  readonly scopes = new Scopes();
  readonly ancestors: AnyNode[] = [];
  readonly mathAliases: ReadonlySet<string>;
  readonly hasMarkers: boolean;
  readonly mayAssert: boolean;
  gap: string | undefined;
  readonly #idioms: ReadonlySet<number>;
  readonly planned = new Map<AnyNode, () => void>();
  readonly #functions = new Map<string, number>();
  readonly #helpers = new Map<string, string>();
  readonly #dispatcher: string;
  readonly #tracesSource: Module["tracesSource"];
  /** Undefined at the top level of a script, where each function and expression has a table of its own. */
  #entries: string[] | undefined;

  constructor(module: Module) {
    const { code, file, isScript } = module;
    const prefix = unusedPrefix(code, "$n");
    // Classic scripts share one top level, so its names are unique to the file.
    // Fast Refresh, which comes later, drops a component's state if the text of its `useState` changes.
    const version = module.parse ? "" : sampleOf(code);
    const name = `${prefix}$${hashName(file + version, 0).toString(36)}`;
    super(code, new Edits(code, fenced), prefix, isScript ? undefined : new Temporaries(`${name}_`));
    this.locator = new Locator(module);
    this.mathAliases = mathAliasesIn(code);
    this.hasMarkers = holdsMarkerOutput(code);
    this.mayAssert = /assert|expect|should/.test(code);
    this.#idioms = stringDecoderIdioms(code);
    this.#dispatcher = name;
    this.#tracesSource = module.tracesSource;
    this.#entries = isScript ? undefined : [];
  }

  isIdiom(node: AnyNode): boolean {
    if (this.#idioms.size === 0) return false;
    return (
      (node.type === "UnaryExpression" || node.type === "BinaryExpression") && this.#idioms.has(node.start)
    );
  }

  leaveUntraced(reason: string): void {
    this.gap = reason;
  }

  #indexOf(entry: TableEntry): number {
    const name = MAKES_SITES.has(entry[0]) ? enclosingName(this.ancestors) : "";
    if (!this.#functions.has(name)) this.#functions.set(name, this.#functions.size);
    const index = (this.#entries as string[]).push(this.#functions.get(name) + JSON.stringify(entry)) - 1;
    return this.#tracesSource?.(this.locator.fileAt(fileIndexOf(entry))) === false ? UNTRACED : index;
  }

  call(entry: TableEntry, values: readonly string[], through = this.#dispatcher): string {
    return `${through}(${[this.#indexOf(entry), ...values]})`;
  }

  callUntilDone(entry: TableEntry, values: readonly string[]): string {
    const index = this.#indexOf(entry);
    return index === UNTRACED
      ? "0"
      : `${this.#dispatcher}[${index}]||${this.#dispatcher}(${[index, ...values]})`;
  }

  helper(key: string, write: (name: string, dispatcher: string) => string): string {
    const name = `${this.#dispatcher}$${key}`;
    if (!this.#helpers.has(name)) this.#helpers.set(name, write(name, this.#dispatcher));
    return name;
  }

  #declareFunctions(): string {
    const entries = this.#entries ?? [];
    const names = { files: this.locator.files, functions: [...this.#functions.keys()] };
    const helpers = [...this.#helpers.values()].join("");
    this.#functions.clear();
    this.#helpers.clear();
    if (entries.length === 0) return "";
    const table = safeLiteral(tableText(entries, names));
    return helpers + dispatcher(this.#dispatcher, table, this.#tracesSource !== undefined);
  }

  protected override declarationsFor(visit: () => void): string {
    if (this.#entries) return super.declarationsFor(visit);
    this.#entries = [];
    const declarations = super.declarationsFor(visit) + this.#declareFunctions();
    this.#entries = undefined;
    return declarations;
  }

  protected override visitReturned(expression: AnyNode): [string, string] {
    const guard = guardAssertion(expression, this);
    return guard ? [`${guard[0]}return(`, `)${guard[1]}`] : super.visitReturned(expression);
  }

  /** What goes after the program. */
  get trailer(): string {
    const variables = this.topLevel?.names ? `var ${this.topLevel.names};` : "";
    return `\n;${variables}${this.#declareFunctions()}\n${SIGNATURE}`;
  }

  visit(node: AnyNode, isValueUsed = true): void {
    const plan = this.planned.size > 0 && this.planned.get(node);
    if (plan) {
      this.planned.delete(node);
      plan();
      return;
    }
    if (node.type === "Identifier" && node.name === "eval") noteEscapingEval(node, this);
    // Half of all nodes are these leaves.
    if (node.type === "Identifier" ? node.name !== "NaN" : node.type === "Literal") return;
    const visitor = VISITORS[node.type] as Visitor<AnyNode> | undefined;
    this.ancestors.push(node);
    if (!this.isIdiom(node) && !visitor?.(node, this, isValueUsed)) {
      this.scopes.enter(node);
      this.descend(node);
      this.scopes.leave(node);
    }
    keepFunctionsUnnamed(node, this.edits);
    this.ancestors.pop();
  }
}

/** It goes after directives such as "use client", and after the comments that compilers read. */
function addPrelude({ body }: Program, { prelude }: Module, edits: Edits): void {
  const first = prelude && body.find((node) => !(node.type === "ExpressionStatement" && node.directive));
  if (!first) return;
  const isEsm = body.some((node) => /^(Import|Export)/.test(node.type) && !isErased(node));
  edits.prepend(first.start, prelude(isEsm));
}

/** Throws where the code cannot be parsed. `gap` says why a part of it was left as it is. */
export function traceProgram(module: Module): { code: string; edits: Edits; gap: string | undefined } {
  const pass = new TracingPass(module);
  const program = (module.parse ?? parseJavaScript)(module.code, module.file);
  pass.visit(program);
  const { edits } = pass;
  addPrelude(program, module, edits);
  const gap = pass.hasAsm ? "asm.js cannot be traced" : pass.gap;
  return { code: edits.count > 0 ? edits + pass.trailer : module.code, edits, gap };
}
