// Takes the markers out of a program, and tells which of them holds at a place in its source.
import type { AssemblyScript, Element, Node, Program, Range, Source } from "./compiler.js";

/** `operators` checks all that `uses` does. */
export type Mode = "off" | "uses" | "operators";

export interface Markers {
  /** The path under which the program knows assembly/library. */
  library: string;
  modeAt(range: Range): Mode;
}

type Region = { start: number; end: number; mode: Mode };

const MARKER = /^(.*assembly\/library)\/checked\/(checked\.uses|checked\.operators|unchecked\.operators)$/;
const UNCHECKED = /assembly\/library\/checked\/unchecked$/;

function modeInside(outer: Mode, names: string[]): Mode {
  if (names.includes("checked.operators")) return "operators";
  const kept = names.includes("unchecked.operators") ? "off" : outer;
  return kept === "off" && names.includes("checked.uses") ? "uses" : kept;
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
    const callee = call?.kind === NodeKind.Call && call.args?.length === 0 ? call.expression : undefined;
    if (!callee || !/^(uses|operators)$/.test(callee.property?.text ?? "")) return undefined;
    const flow = file?.startFunction.flow;
    const target = program.resolver.lookupExpression(callee, flow, as.Type.auto, as.ReportMode.Swallow);
    const match = target?.internalName.match(MARKER);
    library ??= match?.[1];
    return match?.[2];
  }

  function takeLeading(statements: Node[]): string[] {
    const names: string[] = [];
    for (const statement of [...statements]) {
      const expression = statement.kind === NodeKind.Expression ? statement.expression : undefined;
      if (linking.includes(statement.kind) || expression?.kind === NodeKind.Literal) continue;
      const name = markerName(expression);
      if (!name) break;
      if (name.endsWith("operators") && names.some((other) => other.endsWith("operators")))
        refuse(statement, "a block takes one operators() marker");
      names.push(name);
      statements.splice(statements.indexOf(statement), 1);
    }
    return names;
  }

  function visit(node: Node, outer: Mode): void {
    const misplaced = markerName(node);
    if (misplaced) refuse(node, `${misplaced}() must be the first statement of a block, function or file`);
    const isBlock = node.kind === NodeKind.Block || node.kind === NodeKind.Source;
    const mode = isBlock ? modeInside(outer, takeLeading(node.statements ?? [])) : outer;
    if (mode !== outer) regions.push({ start: node.range.start, end: node.range.end, mode });
    for (const child of Object.values(node).flat()) if (child instanceof as.Node) visit(child, mode);
  }

  visit(source, "off");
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
  const modeAt = ({ source, start, end }: Range) =>
    regions.get(source)?.findLast((region) => region.start <= start && end <= region.end)?.mode ?? "off";
  return { library, modeAt };
}
