// Takes the markers out of a program, and tells which of them holds at a place in its source.
import type { AssemblyScript, Element, Node, Program, Range, Source } from "./compiler.js";

/** `operators` and `deferring` check all the uses that `uses` does. */
export type Mode = "off" | "uses" | "operators" | "deferring";

export interface Marking {
  readonly mode: Mode;
  readonly isStrict: boolean;
}

export interface Markers {
  /** The path under which the program knows assembly/library. */
  library: string;
  markingAt(range: Range): Marking;
}

type Region = { start: number; end: number; marking: Marking };

/** A marker's name, and the `strict` that it gives. */
type Taken = Map<string, boolean | undefined>;

const MARKER = /^(.*assembly\/library)\/\w+\/(checked\.uses|(?:checked|deferring|unchecked)\.operators)$/;
const UNCHECKED = /assembly\/library\/checked\/unchecked$/;
const UNMARKED: Marking = { mode: "off", isStrict: false };

function markingInside(outer: Marking, taken: Taken): Marking {
  if (taken.size === 0) return outer;
  const kept = taken.has("unchecked.operators") ? UNMARKED : outer;
  const isStrict = taken.get("checked.uses") ?? kept.isStrict;
  if (taken.has("checked.operators")) return { mode: "operators", isStrict };
  if (taken.has("deferring.operators")) return { mode: "deferring", isStrict };
  return { mode: kept.mode === "off" && taken.has("checked.uses") ? "uses" : kept.mode, isStrict };
}

function takeFromSource(as: AssemblyScript, program: Program, source: Source) {
  const { NodeKind } = as;
  const linking = [NodeKind.Import, NodeKind.Export, NodeKind.ExportImport];
  const file = program.filesByName.get(source.internalPath);
  const regions: Region[] = [];
  let library: string | undefined;
  const refuse = (node: Node, message: string) =>
    program.error(as.DiagnosticCode.User_defined_0, node.range, `snan: ${message}`);

  // The compiler resolves the name, so a marker may be renamed or exported again.
  function markerName(call: Node | undefined): string | undefined {
    const callee = call?.kind === NodeKind.Call ? call.expression : undefined;
    if (!callee || !/^(uses|operators)$/.test(callee.property?.text ?? "")) return undefined;
    const flow = file?.startFunction.flow;
    const target = program.resolver.lookupExpression(callee, flow, as.Type.auto, as.ReportMode.Swallow);
    const match = target?.internalName.match(MARKER);
    library ??= match?.[1];
    return match?.[2];
  }

  function strictnessOf(name: string, call: Node): boolean | undefined {
    const [options, ...more] = call.args ?? [];
    const [value] = options?.values ?? [];
    const isStrictKey =
      name === "checked.uses" && options?.names?.map(({ text }) => text).join() === "strict";
    if (isStrictKey && more.length === 0 && [NodeKind.True, NodeKind.False].includes(value.kind))
      return value.kind === NodeKind.True;
    if (options)
      refuse(
        call,
        `${name}() takes no arguments${name === "checked.uses" ? " but { strict: true }, written out in place" : ""}`,
      );
    return undefined;
  }

  function takeLeading(statements: Node[]): Taken {
    const taken: Taken = new Map();
    for (const statement of [...statements]) {
      const expression = statement.kind === NodeKind.Expression ? statement.expression : undefined;
      if (linking.includes(statement.kind) || expression?.kind === NodeKind.Literal) continue;
      const name = markerName(expression);
      if (!name) break;
      if (name.endsWith("operators") && [...taken.keys()].some((other) => other.endsWith("operators")))
        refuse(statement, "a block takes one operators() marker");
      taken.set(name, strictnessOf(name, expression as Node));
      statements.splice(statements.indexOf(statement), 1);
    }
    return taken;
  }

  function visit(node: Node, outer: Marking): void {
    const misplaced = markerName(node);
    if (misplaced) refuse(node, `${misplaced}() must be the first statement of a block, function or file`);
    const isBlock = node.kind === NodeKind.Block || node.kind === NodeKind.Source;
    const marking = isBlock ? markingInside(outer, takeLeading(node.statements ?? [])) : outer;
    if (marking !== outer) regions.push({ start: node.range.start, end: node.range.end, marking });
    for (const child of Object.values(node).flat()) if (child instanceof as.Node) visit(child, marking);
  }

  visit(source, UNMARKED);
  if (file) uncoverBuiltIn(file);
  return { regions, library };
}

/** An import of `unchecked` hides AssemblyScript's own `unchecked(a[i])`, and is needless by now. */
function uncoverBuiltIn({ members }: Element): void {
  if (UNCHECKED.test(members?.get("unchecked")?.internalName ?? "")) members?.delete("unchecked");
}

/** Gives `undefined` for a program with no marker. */
export function takeMarkers(as: AssemblyScript, program: Program): Markers | undefined {
  const regions = new Map<Source, Region[]>();
  let library: string | undefined;
  for (const source of program.sources) {
    if (!/\b(uses|operators|unchecked)\b/.test(source.text)) continue;
    const found = takeFromSource(as, program, source);
    regions.set(source, found.regions);
    library ??= found.library;
  }
  if (library === undefined) return undefined;
  // Outer regions come first.
  const markingAt = ({ source, start, end }: Range) =>
    regions.get(source)?.findLast((region) => region.start <= start && end <= region.end)?.marking ??
    UNMARKED;
  return { library, markingAt };
}
