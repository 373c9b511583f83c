// Finds the AssemblyScript compiler that is running, and describes the parts of it that the transform uses.
// It is the user's own copy: snan does not depend on it, even for types.
import { realpathSync } from "node:fs";
import { createRequire } from "node:module";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";

/** Compiled code: the address of a Binaryen expression. */
export type Code = number;

export interface Range {
  source: Source;
  start: number;
  end: number;
}

export interface Node {
  kind: number;
  range: Range;
  expression?: Node;
  operand?: Node;
  operator?: number;
  property?: { text: string };
  args?: Node[];
  statements?: Node[];
  typeArguments?: Node[] | null;
  isNumericLiteral?: boolean;
  /** Of an object literal. */
  names?: { text: string }[];
  values?: Node[];
}

export interface Source extends Node {
  internalPath: string;
  text: string;
}

export interface Type {
  isFloatValue: boolean;
  isIntegerValue: boolean;
  isBooleanValue: boolean;
  isVectorValue: boolean;
  isNullableReference: boolean;
  toRef(): number;
  getClass(): { getMethod(name: string): Callee | null } | null;
}

export interface Element {
  internalName: string;
  members: Map<string, Element> | null;
}

export interface Callee extends Element {
  signature: { thisType: Type | null };
}

export interface Global extends Element {
  initializerNode: Node | null;
  hasDecorator(flag: number): boolean;
}

export interface Program {
  sources: Source[];
  filesByName: Map<string, Element & { startFunction: { flow: unknown } }>;
  elementsByName: Map<string, Element>;
  moduleImports: Map<string, Map<string, { declaration: Node }>>;
  resolver: {
    lookupExpression(node: Node, flow: unknown, type: Type, reportMode: number): Element | null;
    resolveFunction(prototype: Element | undefined, typeArguments: Type[]): Callee;
    resolveType(node: Node, flow: unknown, context: unknown, types: unknown, reportMode: number): Type | null;
  };
  error(code: number, range: Range, message: string): void;
  warning(code: number, range: Range, message: string): void;
}

export interface Compiler {
  program: Program;
  currentType: Type;
  currentFlow: {
    getTempLocal(type: Type): { index: number };
    sourceFunction: unknown;
    contextualTypeArguments: unknown;
    targetFunction: { localsByIndex: { type: Type }[] };
  };
  module: {
    addFunction(name: string, parameters: number, result: number, locals: number[], body: Code): void;
    call(name: string, operands: Code[], result: number): Code;
    i32(value: number): Code;
    if(condition: Code, then: Code, otherwise: Code): Code;
    local_get(index: number, type: number): Code;
    local_tee(index: number, value: Code, isManaged: boolean): Code;
    runExpression(code: Code, flags: number): Code;
  };
  makeCallInline(callee: Callee, operands: Code[]): Code;
  convertExpression(code: Code, from: Type, to: Type, explicit: boolean, node: Node): Code;
}

export interface AssemblyScript {
  Compiler: { prototype: Record<string, unknown> };
  JSBuilder: { prototype: { build(): string } };
  Program: new () => Program;
  Node: new () => Node;
  Type: { auto: Type; f32: Type; f64: Type };
  NodeKind: Record<string, number>;
  Token: Record<string, number>;
  DecoratorFlags: { Lazy: number };
  TypeRef: { None: number };
  ReportMode: { Swallow: number };
  DiagnosticCode: { User_defined_0: number };
  ExpressionRunnerFlags: { PreserveSideeffects: number };
  isConstExpressionNaN(module: Compiler["module"], code: Code): boolean;
}

function compilerSeenFrom(path: string): string | undefined {
  try {
    const manifest = createRequire(realpathSync(path)).resolve("assemblyscript/package.json");
    return new URL("dist/assemblyscript.js", pathToFileURL(manifest)).href;
  } catch {
    return undefined;
  }
}

/** Several copies may be installed, and only the one that made `program` will do. */
export async function runningCompiler(program: object, baseDir: string): Promise<AssemblyScript> {
  const places = [process.argv[1], resolve(baseDir, "package.json"), resolve("package.json")];
  for (const specifier of [...places.map(compilerSeenFrom), "assemblyscript"]) {
    const candidate = specifier && (await import(specifier).catch(() => undefined));
    if (candidate && program instanceof candidate.Program) return candidate;
  }
  throw new Error("snan/asc cannot find the compiler that runs it: install assemblyscript in this project");
}
