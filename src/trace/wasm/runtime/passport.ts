// Stores a module's original bytes in a custom section of it, its passport. A `Module` can be posted to
// another thread but does not give up its bytes, which that thread needs in order to trace it.
import { Reader, Writer } from "../binary/bytes.js";
import { Section } from "../binary/module.js";

const SECTION = "snan:original";

export interface Passport {
  readonly bytes: Uint8Array<ArrayBuffer>;
  /** What reports call the module. */
  readonly name: string;
  /** Whether the name is a file's or a URL, beside which a source map may lie. */
  readonly isFile: boolean;
}

export function withPassport({ bytes, name, isFile }: Passport): Uint8Array<ArrayBuffer> {
  const head = new Writer().name(SECTION).name(name).byte(Number(isFile)).written();
  const header = new Writer()
    .byte(Section.custom)
    .integer(head.length + bytes.length)
    .bytes(head)
    .written();
  const stamped = new Uint8Array(2 * bytes.length + header.length);
  stamped.set(bytes);
  stamped.set(header, bytes.length);
  stamped.set(bytes, bytes.length + header.length);
  return stamped;
}

export function passportOf(module: WebAssembly.Module): Passport | undefined {
  const section = WebAssembly.Module.customSections(module, SECTION).at(-1);
  if (!section) return undefined;
  const reader = new Reader(new Uint8Array(section));
  const [name, isFile] = [reader.name(), reader.byte() === 1];
  return { name, isFile, bytes: reader.rest().slice() };
}
