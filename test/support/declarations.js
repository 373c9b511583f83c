// Lists what an entry point's types declare, with every type that they lead to and nothing else.
import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { parse } from "@babel/parser";

const COMMENT = /^ *\/\*\*[\s\S]*?\*\/\n/gm;
const REFERENCE = /import\("(\.[^"]+)"\)\.([\w$]+)|(?<![\w$."])[\w$]+(?![\w$"]|\??:(?! *\n))/g;

const beside = (file, specifier) => join(dirname(file), specifier.replace(/\.(c?)js$/, ".d.$1ts"));

/** By name: the texts that declare it, or the file and name that it comes from. */
function namesIn(file) {
  const code = readFileSync(file, "utf8");
  const { body } = parse(code, { sourceType: "module", plugins: [["typescript", { dts: true }]] }).program;
  const [names, exported] = [new Map(), []];
  for (const statement of body) {
    const { type, source, specifiers = [], declaration = statement } = statement;
    const from = source?.value.startsWith(".") && beside(file, source.value);
    if (type === "ExportAllDeclaration")
      for (const name of namesIn(from).exported) {
        names.set(name, { from, name });
        exported.push(name);
      }
    for (const { imported, local, exported: as } of specifiers) {
      if (from) names.set((as ?? local).name, { from, name: (imported ?? local)?.name });
      if (as) exported.push(as.name);
    }
    const own =
      type === "ExportDefaultDeclaration"
        ? "default"
        : (declaration?.declarations?.[0] ?? declaration)?.id?.name;
    if (own && type.startsWith("Export")) exported.push(own);
    // An augmentation has no name of its own.
    if (own || type === "TSModuleDeclaration") {
      const name = own ?? "";
      const text = code
        .slice(statement.start, statement.end)
        .replace(COMMENT, "")
        .replace(/^export /, "");
      names.set(name, { texts: [...(names.get(name)?.texts ?? []), text] });
    }
  }
  return { names, exported };
}

/** Adds the declarations to `found`, and returns the names that the file exports. */
export function collectTypes(entry, found) {
  function follow(file, name) {
    const { names, exported } = namesIn(file);
    const known = names.get(name);
    if (known?.from && known.name) return follow(known.from, known.name);
    if (known?.from) {
      const members = collectTypes(known.from, found);
      return found.add(`declare namespace ${name} { export { ${members.join(", ")} } }`);
    }
    if (exported.length > 0 && name !== "") follow(file, "");
    // Overloads stay together, since their order counts.
    const text = known?.texts.join("\n");
    if (!text || found.has(text)) return;
    found.add(text);
    for (const [word, specifier, member] of text.matchAll(REFERENCE))
      if (specifier) follow(beside(file, specifier), member);
      else if (names.has(word)) follow(file, word);
  }
  const exported = [...new Set(namesIn(entry).exported)].sort();
  for (const name of exported) follow(entry, name);
  return exported;
}
