// The path in a Rust symbol of the v0 scheme, without generic arguments.
import { Damaged } from "./cursor.js";
import type { SymbolReader } from "./symbol.js";

const DIGITS = "0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";
/** By letter, from `a`. */
const BASIC =
  "i8 bool char f64 str f32 ? u8 isize usize ? i32 u32 i128 u128 _ ? ? i16 u16 () ... ? i64 u64 !".split(" ");
const DISAMBIGUATOR = /s[\da-zA-Z]*_/y;
const LIFETIME = /L[\da-zA-Z]*_/y;
const BINDER = /G[\da-zA-Z]*_/y;
const MAX_LENGTH = 4096;

type Read = (reader: SymbolReader) => string;

function identifier(reader: SymbolReader): string {
  const isPunycode = reader.match(/u/y);
  const length = Number(reader.expect(/0|\d+/y));
  reader.match(/_/y);
  return isPunycode ? `punycode{${reader.take(length)}}` : reader.take(length);
}

function backReference(reader: SymbolReader, read: Read): string {
  const digits = [...reader.expect(/[\da-zA-Z]*_/y).slice(0, -1)];
  const resume = reader.position;
  reader.position = digits.length && digits.reduce((sum, digit) => sum * 62 + DIGITS.indexOf(digit), 0) + 1;
  if (reader.position >= resume) throw new Damaged("a name refers forwards");
  const text = read(reader);
  if (text.length > MAX_LENGTH) throw new Damaged("a name is too long");
  reader.position = resume;
  return text;
}

function list(reader: SymbolReader, read: Read): string[] {
  const items: string[] = [];
  while (!reader.match(/E/y)) items.push(read(reader));
  return items;
}

const constant: Read = (reader) => reader.expect(/p|B[\da-zA-Z]*_|[a-z]n?[\da-f]*_/y);
const argument: Read = (reader) => reader.match(LIFETIME) ?? (reader.match(/K/y) ? constant : type)(reader);

function trait(reader: SymbolReader): string {
  const name = rustPath(reader);
  while (reader.match(/p/y)) {
    identifier(reader);
    type(reader);
  }
  return name;
}

function type(reader: SymbolReader): string {
  return reader.nested(() => {
    const tag = reader.match(/[a-zABDFOPQRST]/y);
    if (!tag) return rustPath(reader);
    if (tag >= "a") return BASIC[tag.charCodeAt(0) - "a".charCodeAt(0)];
    if (tag === "B") return backReference(reader, type);
    if (tag === "T") return `(${list(reader, type).join(", ")})`;
    if (tag === "S") return `[${type(reader)}]`;
    if (tag === "A") return `[${[type(reader), constant(reader)][0]}; _]`;
    reader.match(tag === "D" || tag === "F" ? BINDER : LIFETIME);
    if (tag === "D") return `dyn ${[list(reader, trait).join(" + "), reader.expect(LIFETIME)][0]}`;
    if (tag !== "F") return `${{ R: "&", Q: "&mut ", P: "*const ", O: "*mut " }[tag]}${type(reader)}`;
    if (reader.match(/U?(KC?)?/y)?.endsWith("K")) identifier(reader);
    return `fn(${list(reader, type).join(", ")}) -> ${type(reader)}`;
  });
}

/** The reader's text starts after `_R`. */
export function rustPath(reader: SymbolReader): string {
  return reader.nested(() => {
    const tag = reader.expect(/[BCIMXY]|N[a-zA-Z]/y);
    if (tag === "B") return backReference(reader, rustPath);
    if (tag === "I") return [rustPath(reader), list(reader, argument)][0] as string;
    const parent = tag.startsWith("N") ? rustPath(reader) : undefined;
    reader.match(DISAMBIGUATOR);
    if (tag === "C") return identifier(reader);
    if (parent !== undefined) {
      const name = identifier(reader) || (tag === "NC" ? "{closure}" : tag === "NS" ? "{shim}" : "");
      return name ? `${parent}::${name}` : parent;
    }
    // Where the `impl` stands is no part of the name.
    if (tag !== "Y") rustPath(reader);
    return tag === "M" ? `<${type(reader)}>` : `<${type(reader)} as ${rustPath(reader)}>`;
  });
}
