// Puts C++ types into words, for the names of conversion operators. Marks stand for what is not yet known.

/** A part that is not spelt out. A name that needs it stays mangled. */
export const UNKNOWN = "\uf000";
/** Where a variable's name would go, as in `void (*here)(int)`. Without this mark, that is the end. */
const HOLE = "\uf001";
/** A template's parameter, whose argument comes later in the symbol. */
const PARAMETER = /\uf002(\d+)\uf002/g;

export const parameter = (index: number): string => `\uf002${index}\uf002`;
export const isParameter = (type: string): boolean => /^\uf002\d+\uf002$/.test(type);
export const closed = (type: string): string => type.replace(HOLE, "");

/** Adds `*`, `const` and the like. */
export function modified(type: string, modifier: string): string {
  const [before, after] = type.split(HOLE);
  const spaced = /^\w/.test(modifier) ? ` ${modifier}` : modifier;
  if (after === undefined) return before + spaced;
  if (after.startsWith(")")) return before + spaced + HOLE + after;
  return /[*&]$/.test(modifier) ? `${before}(${modifier}${HOLE})${after}` : UNKNOWN;
}

/** A function or an array, whose `suffix` is its parameters or its length. */
export function suffixed(type: string, suffix: string): string {
  return type.includes(HOLE) ? UNKNOWN : `${type} ${HOLE}${suffix}`;
}

/** Puts a template's arguments in place of its parameters. */
export function filled(name: string, templateArguments: readonly string[]): string {
  return name.replace(PARAMETER, (mark, index, at) => {
    const type = templateArguments[index] ?? UNKNOWN;
    const isModified = /^( \w|[*&]| \()/.test(name.slice(at + mark.length));
    // Functions, arrays, references and qualified types do not simply take a modifier at their end.
    if (isModified && (type.includes(HOLE) || type.endsWith("&"))) return UNKNOWN;
    if (/ (const|volatile)$/.test(type) && name[at + mark.length] === " ") return UNKNOWN;
    return closed(type).replace(PARAMETER, UNKNOWN);
  });
}

export const isSpelt = (name: string): boolean => !/[\uf000-\uf002]/.test(name);
