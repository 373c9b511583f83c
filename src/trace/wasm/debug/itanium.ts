// The qualified name in a C++ symbol, without parameters or template arguments. Rust's legacy symbols are such too.
import { Damaged } from "./cursor.js";
import type { SymbolReader } from "./symbol.js";

const OPERATORS = new Map(
  "pl+ mi- ml* dv/ rm% ng- ps+ pL+= mI-= mL*= dV/= rM%= aS= eq== ne!= lt< gt> le<= ge>= ss<=> cl() ix[] de* pt-> pp++ mm-- ls<< rs>> nt! an& or| eo^ co~"
    .split(" ")
    .map((entry) => [entry.slice(0, 2), entry.slice(2)]),
);

function identifier(reader: SymbolReader): string | undefined {
  const length = reader.match(/\d+/y);
  return length && reader.take(Number(length));
}

/** Skips types, up to the `E` that closes their list. */
function skipTypes(reader: SymbolReader): void {
  for (let depth = 1; depth > 0; ) {
    if (identifier(reader) || reader.match(/[ST][\dA-Z]*_|S[a-z]|A\d*_|Dv\d+_|D[^tT]|L[a-z]n?[\da-f]*E/y))
      continue;
    if (reader.match(/Ul|[INJF]/y)) depth++;
    else if (reader.match(/E/y)) depth--;
    else reader.expect(/[a-zPROKVMCG]/y);
  }
}

function component(reader: SymbolReader, previous: string | undefined): string {
  reader.match(/L/y);
  const name = identifier(reader);
  if (name)
    return name.startsWith("_GLOBAL__N") ? "(anonymous namespace)" : name.replace(/^\$_\d+$/, "{lambda}");
  if (reader.match(/St/y)) return "std";
  if (previous && reader.match(/C[1-5]/y)) return previous;
  if (previous && reader.match(/D[0-5]/y)) return `~${previous}`;
  if (reader.match(/Ul/y)) {
    skipTypes(reader);
    reader.expect(/\d*_/y);
    return "{lambda}";
  }
  const operator = OPERATORS.get(reader.take(2));
  if (!operator) throw new Damaged("a name is in an unknown form");
  return `operator${operator}`;
}

/** Starts after `_Z`. */
export function itaniumName(reader: SymbolReader): string {
  if (reader.match(/Z/y)) {
    const outer = reader.nested(() => itaniumName(reader));
    skipTypes(reader);
    return `${outer}::${reader.nested(() => itaniumName(reader))}`;
  }
  const isNested = reader.match(/N[rVK]*[RO]?/y) !== undefined;
  const parts: string[] = !isNested && reader.match(/St/y) ? ["std"] : [];
  do {
    parts.push(component(reader, parts.at(-1)));
    while (reader.match(/B/y)) identifier(reader);
    if (reader.match(/I/y)) skipTypes(reader);
  } while (isNested && !reader.match(/E/y));
  return parts.join("::");
}
