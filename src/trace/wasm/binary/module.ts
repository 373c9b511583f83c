// Reads a module's sections, and of their contents only what the tracer needs.
import { Reader, Unsupported } from "./bytes.js";

export const Section = {
  custom: 0,
  type: 1,
  import: 2,
  function: 3,
  table: 4,
  global: 6,
  export: 7,
  element: 9,
  code: 10,
  data: 11,
} as const;

export const ExternalKind = { function: 0, table: 1, memory: 2, global: 3, tag: 4 } as const;

export const HEADER_SIZE = 8;

/** The name of the module that a rewritten one imports from. */
export const NAMESPACE = "snan:trace";

export interface Signature {
  readonly params: readonly number[];
  readonly results: readonly number[];
}

export interface RawSection {
  readonly id: number;
  /** A fresh reader of its contents. */
  open(): Reader;
}

export interface ModuleInfo {
  readonly sections: readonly RawSection[];
  readonly isTraced: boolean;
  readonly typeCount: number;
  readonly tableCount: number;
  readonly importedGlobals: number;
  /** By function index: the imported ones, then the module's own. */
  readonly signatures: readonly Signature[];
  readonly functionImports: readonly { module: string; name: string }[];
  readonly functionExports: readonly { name: string; index: number }[];
}

function readSubtype(reader: Reader): Signature {
  if (reader.peek() === 0x50 || reader.peek() === 0x4f) {
    reader.byte();
    reader.vector(() => reader.integer());
  }
  const form = reader.byte();
  const valueTypes = (): number[] => reader.vector(() => reader.valueType());
  const field = (): unknown => [reader.valueType(), reader.byte()];
  if (form === 0x60) return { params: valueTypes(), results: valueTypes() };
  if (form === 0x5f) reader.vector(field);
  else if (form === 0x5e) field();
  else throw new Unsupported(`it has an unknown form of type, 0x${form.toString(16)}`);
  return { params: [], results: [] };
}

function readRecursionGroup(reader: Reader): Signature[] {
  if (reader.peek() !== 0x4e) return [readSubtype(reader)];
  reader.byte();
  return reader.vector(() => readSubtype(reader));
}

export function skipLimits(reader: Reader): void {
  const flags = reader.byte();
  reader.integer();
  if (flags & 1) reader.integer(); // a maximum
  if (flags & 8) reader.integer(); // a page size
}

function readImport(reader: Reader): { module: string; name: string; kind: number; type: number } {
  const [module, name, kind] = [reader.name(), reader.name(), reader.byte()];
  if (kind > ExternalKind.tag)
    throw new Unsupported(`it has an unknown kind of import, 0x${kind.toString(16)}`);
  if (kind === ExternalKind.table || kind === ExternalKind.global) reader.valueType();
  if (kind === ExternalKind.table || kind === ExternalKind.memory) skipLimits(reader);
  if (kind === ExternalKind.global || kind === ExternalKind.tag) reader.byte();
  return {
    module,
    name,
    kind,
    type: kind === ExternalKind.function || kind === ExternalKind.tag ? reader.integer() : 0,
  };
}

export function readSections(bytes: Uint8Array): RawSection[] {
  const sections: RawSection[] = [];
  for (const reader = new Reader(bytes, HEADER_SIZE); !reader.isDone; ) {
    const id = reader.byte();
    const { position, end } = reader.sized();
    sections.push({ id, open: () => new Reader(bytes, position, end) });
  }
  return sections;
}

export function readModule(bytes: Uint8Array): ModuleInfo {
  const sections = readSections(bytes);
  const open = (id: number): Reader | undefined => sections.find((section) => section.id === id)?.open();
  function items<Item>(id: number, read: (reader: Reader) => Item): Item[] {
    const reader = open(id);
    return reader?.vector(() => read(reader)) ?? [];
  }
  const types = items(Section.type, readRecursionGroup).flat();
  const imports = items(Section.import, readImport);
  const imported = (kind: number): typeof imports => imports.filter((entry) => entry.kind === kind);
  const functionImports = imported(ExternalKind.function);
  const exports = items(Section.export, (reader) => ({
    name: reader.name(),
    kind: reader.byte(),
    index: reader.integer(),
  }));
  const typeIndices = [
    ...functionImports.map(({ type }) => type),
    ...items(Section.function, (reader) => reader.integer()),
  ];
  return {
    sections,
    isTraced: imports.some(({ module }) => module === NAMESPACE),
    typeCount: types.length,
    tableCount: imported(ExternalKind.table).length + (open(Section.table)?.integer() ?? 0),
    importedGlobals: imported(ExternalKind.global).length,
    signatures: typeIndices.map((index) => types[index]),
    functionImports,
    functionExports: exports.filter(({ kind }) => kind === ExternalKind.function),
  };
}

/** Custom sections are not validated, so a damaged one counts as absent. */
export function readCustom<Result>(
  sections: readonly RawSection[],
  name: string,
  read: (reader: Reader) => Result,
): Result | undefined {
  const readers = sections.filter(({ id }) => id === Section.custom).map((section) => section.open());
  try {
    const reader = readers.find((candidate) => candidate.name() === name);
    return reader && read(reader);
  } catch (error) {
    if (error instanceof Unsupported) return undefined;
    throw error;
  }
}

export function sourceMapReference(bytes: Uint8Array): string | undefined {
  return readCustom(readSections(bytes), "sourceMappingURL", (reader) => reader.name());
}

const FUNCTION_NAMES = 1;

/** The best name for each function: its own, else its export's. */
export function functionNames({ sections, functionExports }: ModuleInfo): Map<number, string> {
  const own = readCustom(sections, "name", (reader): [number, string][] => {
    while (!reader.isDone) {
      const [id, part] = [reader.byte(), reader.sized()];
      if (id === FUNCTION_NAMES) return part.vector(() => [part.integer(), part.name()]);
    }
    return [];
  });
  return new Map([
    ...functionExports.map(({ index, name }) => [index, name] as const).reverse(),
    ...(own ?? []),
  ]);
}
