// Rewrites a whole module. All that is added goes after the module's own types, functions, tables and
// segments. The tracer's four functions arrive as imported references, and are called through a table of
// their own.

import { Reader, Writer } from "../binary/bytes.js";
import {
  type Arithmetic,
  END,
  GLOBAL_GET,
  I32_CONST,
  IF,
  LOCAL_GET,
  LOCAL_TEE,
  NO_RESULT,
  RETURN,
  SHAPES,
  V128,
} from "../binary/instructions.js";
import {
  ExternalKind,
  HEADER_SIZE,
  type ModuleInfo,
  NAMESPACE,
  readCustom,
  Section,
} from "../binary/module.js";
import { instrumentBody } from "./body.js";
import { type Renumber, renumberNames, renumberSection } from "./globals.js";
import { returnIfTagged, writeOperation } from "./passing.js";

export interface CodeSite {
  readonly functionIndex: number;
  readonly bodyOffset: number;
  readonly offset: number;
  readonly arithmetic: Arithmetic;
}

const [I32, FUNCREF, FUNCTION_TYPE, CALL_INDIRECT, I32_EQZ, I32_XOR] = [0x7f, 0x70, 0x60, 0x11, 0x45, 0x73];
const MINUS_ONE = 0x7f;
/** A segment with a table index, an offset, and expressions for items. */
const ACTIVE_EXPRESSIONS = 6;
const EMPTY = Uint8Array.of(0);
const SECTION_ORDER: readonly number[] = [1, 2, 3, 4, 5, 13, 6, 7, 8, 9, 12, 10, 11];
/** These hold code offsets, which no longer hold. */
const STALE_CUSTOM = /^(\.debug_|metadata\.code\.|reloc\.|sourceMappingURL$|external_debug_info$)/;
/** Each shape has a type for one to four floats and a site: the helpers', then the tracer's own. */
const ARITIES: readonly number[] = [1, 2, 3, 4];

function typeIndex(info: ModuleInfo, { shape }: Arithmetic, floats: number): number {
  return info.typeCount + SHAPES.indexOf(shape) * ARITIES.length + floats - 1;
}

/** `(...operands, site) => settle(a, b, c, operation(...operands), site)`, where the tracer is needed. */
function settleArguments(arithmetic: Arithmetic): Writer {
  const { arity, shape } = arithmetic;
  const result = arity + 1;
  const body = new Writer().bytes([1, 1, shape.valueType]);
  for (let i = 0; i < arity; i++) body.bytes([LOCAL_GET, i]);
  writeOperation(body, arithmetic);
  body.bytes([LOCAL_TEE, result, LOCAL_GET, result, ...shape.hasNaN, I32_EQZ]);
  body.bytes([IF, NO_RESULT, LOCAL_GET, result, RETURN, END]);
  if (shape.valueType !== V128) for (let i = 0; i < arity; i++) returnIfTagged(body, shape, i, result);
  for (let i = 0; i < 3; i++) body.bytes([LOCAL_GET, Math.min(i, arity - 1)]);
  return body.bytes([LOCAL_GET, result, LOCAL_GET, arity]);
}

/** `(value, site) => settle(value, value, value, value, ~site)` */
function useArguments(): Writer {
  const body = new Writer().integer(0);
  for (let i = 0; i < 4; i++) body.bytes([LOCAL_GET, 0]);
  return body.bytes([LOCAL_GET, 1, I32_CONST, MINUS_ONE, I32_XOR]);
}

function helperBody(info: ModuleInfo, arithmetic: Arithmetic): Uint8Array {
  const body = arithmetic.use ? useArguments() : settleArguments(arithmetic);
  body.bytes([I32_CONST, SHAPES.indexOf(arithmetic.shape)]);
  return body
    .byte(CALL_INDIRECT)
    .integer(typeIndex(info, arithmetic, 4))
    .integer(info.tableCount)
    .byte(END)
    .written();
}

function additions(info: ModuleInfo, helpers: readonly Arithmetic[]): Map<number, Writer[]> {
  const types = SHAPES.flatMap(({ valueType }) =>
    ARITIES.map((floats) =>
      new Writer()
        .byte(FUNCTION_TYPE)
        .sized([...Array(floats).fill(valueType), I32])
        .sized([valueType]),
    ),
  );
  const segment = new Writer()
    .integer(ACTIVE_EXPRESSIONS)
    .integer(info.tableCount)
    .bytes([I32_CONST, 0, END, FUNCREF, SHAPES.length]);
  for (const i of SHAPES.keys())
    segment
      .byte(GLOBAL_GET)
      .integer(info.importedGlobals + i)
      .byte(END);
  return new Map([
    [Section.type, types],
    [
      Section.import,
      SHAPES.map(({ name }) =>
        new Writer().name(NAMESPACE).name(name).bytes([ExternalKind.global, FUNCREF, 0]),
      ),
    ],
    [Section.function, helpers.map((helper) => new Writer().integer(typeIndex(info, helper, helper.arity)))],
    [Section.table, [new Writer().bytes([FUNCREF, 1, SHAPES.length, SHAPES.length])]],
    [Section.element, [segment]],
    [Section.code, helpers.map((helper) => new Writer().sized(helperBody(info, helper)))],
  ]);
}

function withItems(vector: Uint8Array, items: readonly Writer[]): Uint8Array {
  const reader = new Reader(vector);
  const out = new Writer().integer(reader.integer() + items.length).bytes(reader.rest());
  for (const item of items) out.bytes(item.written());
  return out.written();
}

/** A function's branch hints. Without them, V8 keeps values in memory for the sake of calls that never happen. */
function unlikely(functionIndex: number, offsets: readonly number[]): Writer {
  const hints = new Writer().integer(functionIndex).integer(offsets.length);
  for (const offset of offsets) hints.integer(offset).sized([0]);
  return hints;
}

function instrumentCode(
  info: ModuleInfo,
  renumber: Renumber,
): { code: Uint8Array; sites: CodeSite[]; helpers: Arithmetic[]; hints: Writer[] } {
  const sites: CodeSite[] = [];
  const helpers: Arithmetic[] = [];
  const hints: Writer[] = [];
  const reader = info.sections.find(({ id }) => id === Section.code)?.open() ?? new Reader(EMPTY);
  const count = reader.integer();
  const out = new Writer().integer(count);

  function helperFor(arithmetic: Arithmetic): number {
    if (!helpers.includes(arithmetic)) helpers.push(arithmetic);
    return info.signatures.length + helpers.indexOf(arithmetic);
  }

  for (
    let functionIndex = info.functionImports.length;
    functionIndex < info.signatures.length;
    functionIndex++
  ) {
    const body = reader.sized();
    const bodyOffset = body.position;
    const { bytes, rareBranches } = instrumentBody(body, info.signatures[functionIndex], {
      renumber,
      helperFor,
      addSite: (offset, arithmetic) => sites.push({ functionIndex, bodyOffset, offset, arithmetic }) - 1,
    });
    out.sized(bytes);
    if (rareBranches.length > 0) hints.push(unlikely(functionIndex, rareBranches));
  }
  return { code: out.written(), sites, helpers, hints };
}

/** A module without float arithmetic or conversions comes back as it is. */
export function rewriteModule(
  bytes: Uint8Array<ArrayBuffer>,
  info: ModuleInfo,
): { bytes: Uint8Array<ArrayBuffer>; sites: CodeSite[] } {
  const renumber: Renumber = (index) => (index < info.importedGlobals ? index : index + SHAPES.length);
  const { code, sites, helpers, hints } = instrumentCode(info, renumber);
  if (sites.length === 0) return { bytes, sites };

  const out = new Writer().bytes(bytes.subarray(0, HEADER_SIZE));
  const pending = additions(info, helpers);
  function write(id: number, contents: Uint8Array): void {
    const items = pending.get(id);
    pending.delete(id);
    out.byte(id).sized(items ? withItems(contents, items) : contents);
  }

  for (const section of info.sections) {
    const { id } = section;
    if (id === Section.custom) {
      const names = readCustom([section], "name", (reader) => renumberNames(reader, renumber));
      if (!STALE_CUSTOM.test(section.open().name())) write(id, names ?? section.open().rest());
      continue;
    }
    // A section that the module lacks, and that belongs before this one, starts out empty.
    for (const absent of SECTION_ORDER.slice(0, SECTION_ORDER.indexOf(id))) {
      if (pending.has(absent)) write(absent, EMPTY);
    }
    if (id === Section.code) {
      write(
        Section.custom,
        new Writer().name("metadata.code.branch_hint").bytes(withItems(EMPTY, hints)).written(),
      );
    }
    write(id, id === Section.code ? code : renumberSection(id, section.open(), renumber));
  }
  return { bytes: out.written().slice(), sites };
}
