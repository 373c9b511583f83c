// Reads the qualified name in a C++ symbol, without parameters or template arguments. Rust's legacy symbols
// have the same form. The methods follow the grammar of the Itanium C++ ABI.
import { Damaged } from "./cursor.js";
import { ABBREVIATIONS, BUILT_IN, FOR_NAME, FOR_TYPE, MODIFIERS, OPERATORS } from "./itanium-codes.js";
import { type Grammar, skipExpression } from "./itanium-expressions.js";
import {
  closed,
  filled,
  isParameter,
  isSpelt,
  modified,
  parameter,
  suffixed,
  UNKNOWN,
} from "./itanium-spelling.js";
import type { SymbolReader } from "./symbol.js";

const MAX_TYPE_LENGTH = 1024;
const FUNCTION_START = /[rVK]*(?=(Dx)?F|D[oOw])/y;
/** Clang numbers lambdas and other unnamed types alike. Only a lambda's members tell them apart. */
const NUMBERED_LAMBDA = /(?<=^|::| )\$_\d+(?=::(operator\(\)|__invoke|operator [^(]*\(\*\)))/g;
const NUMBERED_TYPE = /(?<=^|::|[ ~(])\$_\d+\b/g;

function known(text: string | undefined): string {
  if (text === undefined) throw new Damaged("a name is in an unknown form");
  return text;
}

class Parser implements Grammar {
  /** The names and types so far, which `S_`, `S0_` and so on refer back to. */
  readonly #seen: string[] = [];
  #trusted = Infinity;

  constructor(readonly reader: SymbolReader) {}

  loseCount(): void {
    this.#trusted = Math.min(this.#trusted, this.#seen.length);
  }

  #remember(text: string): string {
    const kept = text.length > MAX_TYPE_LENGTH ? UNKNOWN : text;
    this.#seen.push(kept);
    return kept;
  }

  #isNext(pattern: RegExp): boolean {
    const { position } = this.reader;
    const isFound = this.reader.match(pattern) !== undefined;
    this.reader.position = position;
    return isFound;
  }

  #list(read: () => string): string[] {
    const items: string[] = [];
    while (!this.reader.match(/E/y)) {
      if (this.reader.match(/Q/y)) skipExpression(this);
      else items.push(read());
    }
    return items;
  }

  #identifier(): string {
    return this.reader.take(Number(this.reader.expect(/[1-9]\d*/y)));
  }

  #substitution(): string | undefined {
    const code = this.reader.match(/S([absiod]|[\dA-Z]*_)/y);
    if (!code?.endsWith("_")) return code && ABBREVIATIONS.get(code);
    const index = code === "S_" ? 0 : Number.parseInt(code.slice(1), 36) + 1;
    return (index < this.#trusted && this.#seen[index]) || UNKNOWN;
  }

  #operator(): string {
    const { reader } = this;
    if (reader.match(/cv/y)) return `operator ${closed(this.type(true))}`;
    if (reader.match(/li/y)) return `operator"" ${this.#identifier()}`;
    if (reader.match(/v\d/y)) return `operator ${this.#identifier()}`;
    return `operator${known(OPERATORS.get(reader.take(2))).replace(/^\w/, " $&")}`;
  }

  #bareName(scope: string): string {
    const { reader } = this;
    if (this.#isNext(/\d/y)) return this.#identifier().replace(/^_GLOBAL__N.*/, "(anonymous namespace)");
    const special = scope && reader.match(/CI?[1-5]|D[0-5]/y);
    if (special) {
      if (special.startsWith("CI")) this.type();
      return (special.startsWith("D") ? "~" : "") + scope.split("::").at(-1);
    }
    if (reader.match(/Ut\d*_/y)) return "{unnamed type}";
    if (reader.match(/DC/y)) return `[${this.#list(() => this.#identifier()).join(", ")}]`;
    if (!reader.match(/Ul/y)) return this.#operator();
    this.#list(() => this.#declaration() ?? this.type());
    reader.expect(/\d*_/y);
    return "{lambda}";
  }

  unqualifiedName(scope: string): string {
    // A module, a friend, internal linkage and ABI tags leave the name as it is.
    while (this.reader.match(/WP?/y)) this.#remember(this.#identifier() && UNKNOWN);
    this.reader.match(/F?L?/y);
    const name = this.#bareName(scope);
    while (this.reader.match(/B/y)) this.#identifier();
    return scope ? `${scope}::${name}` : name;
  }

  /** Of a template's parameter. */
  #declaration(): string | undefined {
    const code = this.reader.match(/T[ykntp]/y);
    if (code === "Tk") this.name();
    else if (code === "Tn") this.type();
    else if (code === "Tt") this.#list(() => known(this.reader.nested(() => this.#declaration())));
    else if (code === "Tp") known(this.reader.nested(() => this.#declaration()));
    return code;
  }

  templateArgument(): string {
    const { reader } = this;
    this.#declaration();
    if (reader.match(/[JI]/y)) reader.nested(() => this.#list(() => this.templateArgument()));
    else if (reader.match(/X/y)) this.#expression(/E/y);
    else if (this.#isNext(/L/y)) skipExpression(this);
    else return this.type();
    return UNKNOWN;
  }

  templateArguments(): string[] | undefined {
    return this.reader.match(/I/y) ? this.#list(() => this.templateArgument()) : undefined;
  }

  #expression(end: RegExp): string {
    skipExpression(this);
    this.reader.expect(end);
    return UNKNOWN;
  }

  /** `name`, with the template arguments that may follow it. */
  #instance(name: string): string {
    const list = this.templateArguments();
    return list && name.includes("operator ") ? filled(name, list) : name;
  }

  #nestedName(): string {
    const { reader } = this;
    let name = reader.match(/St/y) ? "std" : (this.#substitution() ?? "");
    do {
      if (name && this.#isNext(/I/y)) name = this.#instance(name);
      else if (!name && this.#isNext(/T|D[tT]/y)) name = this.#dependentType();
      else name = this.unqualifiedName(name);
      if (!this.#isNext(/E/y)) this.#remember(name);
      // This marks a variable whose initializer holds what follows.
      reader.match(/M/y);
    } while (!reader.match(/E/y));
    return name;
  }

  #localName(): string {
    const { reader } = this;
    const outer = this.encoding();
    reader.expect(/E(d\d*_)?/y);
    const inner = reader.match(/s(?!s)/y) ? "string literal" : this.name();
    reader.match(/__\d+_|_\d/y);
    return `${outer}::${inner}`;
  }

  name(): string {
    const { reader } = this;
    return reader.nested(() => {
      if (reader.match(/NH?[rVK]*[RO]?/y)) return this.#nestedName();
      if (reader.match(/Z/y)) return this.#localName();
      const template = this.#substitution();
      if (template) return this.templateArguments() ? template : known(undefined);
      const name = this.unqualifiedName(reader.match(/St/y) ? "std" : "");
      return this.#isNext(/I/y) ? this.#instance(this.#remember(name)) : name;
    });
  }

  /** A function or variable inside another name. It ends before an `E`. */
  encoding(): string {
    const name = this.name();
    if (this.reader.match(/Ua9enable_if/y)) this.templateArguments();
    while (!this.#isNext(/E/y)) {
      if (this.reader.match(/Q/y)) skipExpression(this);
      else this.type();
    }
    return name;
  }

  #dependentType(): string {
    if (this.reader.match(/D[tT]/y)) return this.#expression(/E/y);
    const code = this.reader.expect(/T(L\d+_)?\d*_/y);
    if (code.startsWith("TL")) return UNKNOWN;
    return parameter(code === "T_" ? 0 : Number.parseInt(code.slice(1), 10) + 1);
  }

  #functionType(): string {
    const { reader } = this;
    const isConst = reader.match(/K(?=F)/y);
    const start = reader.position;
    reader.match(/[rVK]*/y);
    const isNoexcept = reader.match(/Do/y);
    if (reader.match(/DO/y)) this.#expression(/E/y);
    if (reader.match(/Dw/y)) this.#list(() => this.type());
    reader.match(/Dx/y);
    const isPlain = reader.position === start + (isNoexcept?.length ?? 0);
    reader.expect(/FY?/y);
    const result = this.type();
    const types = this.#list(() => (reader.match(/[RO](?=E)/y) ? UNKNOWN : closed(this.type())));
    const suffix = `(${types.join(", ").replace(/^void$/, "")})${isConst ? " const" : ""}${isNoexcept ? " noexcept" : ""}`;
    return isPlain ? suffixed(result, suffix) : UNKNOWN;
  }

  #compoundType(endsOperator: boolean): string {
    const { reader } = this;
    const inner = (): string => this.type(endsOperator);
    if (this.#isNext(FUNCTION_START)) return this.#functionType();
    const codes = reader.match(/[rVK]+|[PROCG]/y);
    if (codes)
      return [...codes].reduceRight((type, code) => modified(type, known(MODIFIERS.get(code))), inner());
    if (reader.match(/M/y)) {
      const owner = this.type();
      return modified(inner(), `${owner}::*`);
    }
    const sequence = reader.match(/A|Dv/y);
    if (sequence) {
      const length = reader.match(/\d*_/y)?.slice(0, -1) ?? this.#expression(/_/y);
      return sequence === "A" ? suffixed(inner(), `[${length}]`) : `${inner()} __vector(${length})`;
    }
    if (reader.match(/Dp/y)) return inner() && UNKNOWN;
    if (reader.match(/D[kK]/y)) return this.name() && UNKNOWN;
    const vendor = reader.match(/[uU](?=\d)/y);
    if (vendor) {
      const name = this.#identifier();
      const hasArguments = this.templateArguments();
      if (vendor === "u") return hasArguments ? UNKNOWN : name;
      this.loseCount();
      return inner() && UNKNOWN;
    }
    if (reader.match(/T[sue]/y) || this.#isNext(/[\dNZSWL]|U[lt]/y)) return this.name();
    const type = this.#dependentType();
    if (endsOperator || !this.#isNext(/I/y)) return type;
    this.#remember(type);
    this.templateArguments();
    return UNKNOWN;
  }

  /** After the type that ends a conversion operator's name, template arguments may be the operator's own. */
  type(endsOperator = false): string {
    const { reader } = this;
    const code = reader.match(/[a-tv-z]|D[defhisuacn]|DF16b/y);
    if (code) return known(BUILT_IN.get(code));
    const float = reader.match(/DF\d+[_x]/y);
    if (float) return `_Float${float.slice(2).replace("_", "")}`;
    if (reader.match(/D[BU]\d+_/y)) return UNKNOWN;
    const earlier = this.#substitution();
    if (!earlier) return this.#remember(reader.nested(() => this.#compoundType(endsOperator)));
    if (endsOperator && isParameter(earlier)) return earlier;
    if (!reader.nested(() => this.templateArguments())) return earlier;
    return this.#remember(isParameter(earlier) ? UNKNOWN : earlier);
  }

  symbol(): string {
    const { reader } = this;
    const code = reader.match(/GT[tn]|[TG]./y);
    if (!code) return this.name();
    if (FOR_TYPE.has(code)) return `${FOR_TYPE.get(code)} ${closed(this.type())}`;
    if (code === "Tc") reader.expect(/([hv](n?\d+_){1,2}){2}/y);
    else if (code === "Th" || code === "Tv") reader.expect(/(n?\d+_){1,2}/y);
    return `${known(FOR_NAME.get(code))} ${this.name()}`;
  }
}

/** Starts after `_Z`. */
export function itaniumName(reader: SymbolReader): string {
  const name = new Parser(reader).symbol();
  if (!isSpelt(name)) throw new Damaged("a name holds a type that cannot be spelt");
  return name.replace(NUMBERED_LAMBDA, "{lambda}").replace(NUMBERED_TYPE, "{unnamed type}");
}
