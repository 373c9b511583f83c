import { unlessDamaged } from "./cursor.js";
import { itaniumName } from "./itanium.js";
import { rustPath } from "./rust-v0.js";
import { SymbolReader } from "./symbol.js";

const MAX_LENGTH = 4096;
/** It ends a legacy Rust name, which the linker may have taken for C++ and half demangled. */
const RUST_HASH = /::h[\da-f]{16}( \(\.[\w.]+\)|\.[\w.]+)?$/;
const ESCAPES = new Map(
  Object.entries({ SP: "@", BP: "*", RF: "&", LT: "<", GT: ">", LP: "(", RP: ")", C: "," }),
);

function legacyRustName(name: string): string {
  return name
    .replace(RUST_HASH, "")
    .replace(/(^|::)_\$/g, "$1$")
    .replaceAll("..", "::")
    .replace(/\$(?:u([\da-f]{2,5})|([A-Z]{1,2}))\$/g, (whole, code, letters) =>
      code ? String.fromCodePoint(Number.parseInt(code, 16)) : (ESCAPES.get(letters) ?? whole),
    );
}

/** A Rust or C++ function's name as its author knows it. Any other name comes back as it is. */
export function demangle(symbol: string): string {
  if (symbol.length > MAX_LENGTH) return symbol;
  const read = symbol.startsWith("_Z") ? itaniumName : symbol.startsWith("_R") ? rustPath : undefined;
  const name = (read && unlessDamaged(() => read(new SymbolReader(symbol.slice(2))))) || symbol;
  return RUST_HASH.test(name) ? legacyRustName(name) : name;
}
