// Steps over the expressions in a C++ symbol. They are never shown, but the rest of a name may follow one.
import { Damaged } from "./cursor.js";
import { BINARY, UNARY } from "./itanium-codes.js";
import type { SymbolReader } from "./symbol.js";

/** The parts of a symbol that an expression can hold. */
export interface Grammar {
  readonly reader: SymbolReader;
  type(): string;
  encoding(): string;
  unqualifiedName(scope: string): string;
  templateArgument(): string;
  templateArguments(): void;
  /** Compilers number what follows differently, so references to it cannot be trusted. */
  loseCount(): void;
}

/** What follows each code: e is an expression, t a type, a a template argument, and a capital a list of them. */
const OPERANDS: readonly (readonly [code: RegExp, operands: string])[] = [
  [/fpT|fp[rVK]*\d*_|fL\d+p[rVK]*\d*_|tr/y, ""],
  [/pp_|mm_|(gs)?d[la]|te|sz|az|nx|sZ|sp|tw|f[lr]../y, "e"],
  [/ti|st|at/y, "t"],
  [/[dscr]c/y, "te"],
  [/dt|ds|f[LR]..|d[ix]/y, "ee"],
  [/qu|dX/y, "eee"],
  [/cl|cp|il/y, "E"],
  [/tl/y, "tE"],
  [/sP/y, "A"],
];

function skipOperands(grammar: Grammar, operands: string): void {
  for (const operand of operands) {
    if (operand === "e") skipExpression(grammar);
    else if (operand === "t") grammar.type();
    else if (operand === "a") grammar.templateArgument();
    else while (!grammar.reader.match(/E/y)) skipOperands(grammar, operand.toLowerCase());
  }
}

function skipSimpleName(grammar: Grammar): void {
  if (grammar.reader.match(/dn(?!\d)/y)) grammar.type();
  else {
    grammar.reader.match(/on|dn/y);
    grammar.unqualifiedName("");
    grammar.templateArguments();
  }
}

/** A name such as `T::value`, after its `sr`. */
function skipDependentName(grammar: Grammar): void {
  const { reader } = grammar;
  grammar.loseCount();
  let levels = 0;
  for (; reader.match(/(?=\d)/y) !== undefined; levels++) skipSimpleName(grammar);
  if (levels === 0) grammar.type();
  // Older GCC writes a class and its member with no E between them.
  else if (!reader.match(/E(?=\d|on|dn)/y) && levels > 1) return;
  skipSimpleName(grammar);
}

function skipLiteral(grammar: Grammar): void {
  const { reader } = grammar;
  if (reader.match(/_?Z/y)) grammar.encoding();
  else {
    grammar.type();
    reader.match(/[\da-fn_]*/y);
  }
  reader.expect(/E/y);
}

function skipForm(grammar: Grammar): unknown {
  const { reader } = grammar;
  if (reader.match(/L/y)) return skipLiteral(grammar);
  if (reader.match(/T(L\d+_)?\d*_/y)) return grammar.templateArguments();
  if (reader.match(/(gs)?sr/y)) return skipDependentName(grammar);
  if (reader.match(/(gs)?(?=\d|on|dn)/y) !== undefined) return skipSimpleName(grammar);
  if (reader.match(/cv/y)) {
    grammar.type();
    return skipOperands(grammar, reader.match(/_/y) ? "E" : "e");
  }
  if (reader.match(/(gs)?n[wa]/y)) {
    while (!reader.match(/_/y)) skipExpression(grammar);
    grammar.type();
    return reader.match(/E/y) ?? skipOperands(grammar, reader.match(/pi/y) ? "E" : "e");
  }
  if (reader.match(/u(?=\d)/y)) {
    grammar.unqualifiedName("");
    return skipOperands(grammar, "A");
  }
  const form = OPERANDS.find(([code]) => reader.match(code));
  if (form) return skipOperands(grammar, form[1]);
  const code = reader.take(2);
  if (!UNARY.has(code) && !BINARY.has(code)) throw new Damaged("an expression is in an unknown form");
  return skipOperands(grammar, UNARY.has(code) ? "e" : "ee");
}

export function skipExpression(grammar: Grammar): void {
  grammar.reader.nested(() => skipForm(grammar));
}
