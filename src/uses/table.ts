// The built-ins that use a number: which part of a call they take it from, and what they make of it.
// The markers and the tracer both read this, and the tests make a call for each row.

/** What becomes of the number. A condition counts only under `strict`. */
export type Sort = "integer" | "length" | "text" | "date" | "delay" | "order" | "condition" | "coordinate";

export type Part =
  /** The arguments from `first` to `last`. */
  | "arguments"
  /** The first argument, and where that is a list, all that its text shows. */
  | "whole"
  /** The values in the list or record at `first`, or in its `field`. */
  | "contents"
  /** The elements of the argument at `first`, where that is a list. */
  | "list"
  /** The keys of the pairs at `first`. */
  | "keys"
  /** All that `JSON.stringify` would find in the first argument. */
  | "json"
  /** What the callback at `first` returns. */
  | "results"
  /** The number that the method is called on. */
  | "receiver"
  /** The elements of the list that the method is called on. */
  | "elements";

export interface Use {
  readonly sort: Sort;
  readonly part: Part;
  readonly first: number;
  readonly last: number;
  readonly field?: string;
  /** Working programs rely on what a plain NaN does here, so only a deferred exception raises. */
  readonly isTolerant?: boolean;
  readonly seen?: Seen;
}

/** How the tracer sees a row. By default it watches the argument where the call is written, which costs least. */
export type Seen =
  /** It wraps the built-in, and so sees a call under any name. */
  | "wrapped"
  /** A page wraps it, and notes which element the value reached. */
  | "in a page"
  /** An interceptor of its own does, which has more to do, such as carrying a tag through a Date. */
  | "apart";

export interface Row extends Use {
  /** A method's name, or the whole path of a function, such as `Buffer.alloc` or `node:querystring.encode`. */
  readonly name: string;
  /** What has the method, such as `Date.prototype`. A function has none. */
  readonly owner?: string;
  /** Whether the engine's other methods of this name use the number too, as each `slice` does. */
  readonly isOfAnyClass?: boolean;
}

const words = (text: string): string[] => text.trim().split(/\s+/);
const spelled = (pattern: string, names: string): string => names.replace(/\w+/g, pattern);

const ALL = Infinity;
const at = (sort: Sort, first: number, last = first): Use => ({ sort, part: "arguments", first, last });
const of = (part: Part, sort: Sort, first = 0, field?: string): Use => ({
  sort,
  part,
  first,
  last: first,
  field,
});

const tolerant = (use: Use): Use => ({ ...use, isTolerant: true });
const wrapped = (use: Use): Use => ({ ...use, seen: "wrapped" });
const apart = (use: Use): Use => ({ ...use, seen: "apart" });

const functions = (names: string, ...uses: Use[]): Row[] =>
  words(names).flatMap((name) => uses.map((use) => ({ ...use, name })));
const methods = (owners: string, names: string, ...uses: Use[]): Row[] =>
  words(owners).flatMap((owner) => functions(names, ...uses).map((row) => ({ ...row, owner })));
const instances = (classes: string, names: string, ...uses: Use[]): Row[] =>
  methods(classes.replace(/\S+/g, "$&.prototype"), names, ...uses);
const ofAnyClass = (...groups: Row[][]): Row[] =>
  groups.flat().map((row) => ({ ...row, isOfAnyClass: true }));
const inPage = (...groups: Row[][]): Row[] => groups.flat().map((row) => ({ ...row, seen: "in a page" }));

/** The setters of a Date's fields, by the position of their last argument. */
const DATE_FIELDS = ["Date Milliseconds", "Month Seconds", "FullYear Minutes", "Hours"];
const INTEGERS = "Int8 Uint8 Int16 Uint16 Int32 Uint32 BigInt64 BigUint64";
const FLOATS = "Float16 Float32 Float64";
const INTEGER_ARRAYS = spelled("$&Array", `${INTEGERS} Uint8Clamped`);
const TYPED_ARRAYS = `${INTEGER_ARRAYS} ${spelled("$&Array", FLOATS)}`;
const LISTS = "Array TypedArray";
const BUFFER_INTEGERS = spelled("Int$& UInt$& Uint$&", "8 16LE 16BE 32LE 32BE LE BE");
const BUFFER_OTHERS = spelled("$&LE $&BE", "Float Double BigInt64 BigUInt64 BigUint64");
const PREDICATES = "filter some every find findIndex findLast findLastIndex";
const FORMATTERS = "Intl.NumberFormat Intl.DateTimeFormat";
const ERRORS = spelled("$&Error", "Type Range Syntax Reference Eval URI");

const LANGUAGE: readonly Row[] = [
  ...ofAnyClass(
    instances("String", "at charAt charCodeAt codePointAt", at("integer", 0)),
    instances("String", "slice substring substr", at("integer", 0, 1)),
    instances("String", "indexOf lastIndexOf includes startsWith endsWith split", at("integer", 1)),
    instances("String", "repeat padStart padEnd", at("length", 0)),
    instances("String", "padStart padEnd replace replaceAll", at("text", 1)),
    methods("String", "fromCharCode fromCodePoint", at("integer", 0, ALL)),
    instances("Number", "toFixed toPrecision toExponential toString", at("integer", 0)),
    methods("Math", "clz32", at("integer", 0)),
    methods("Math", "imul", at("integer", 0, 1)),
    instances("Array", "flat", at("integer", 0)),
    instances("Array", "splice toSpliced", at("integer", 0, 1)),
    instances(LISTS, "with", at("integer", 0)),
    instances(LISTS, "fill", at("integer", 1, 2)),
    instances(LISTS, "copyWithin", at("integer", 0, 2)),
    instances("TypedArray", "subarray", at("integer", 0, 1)),
    instances("ArrayBuffer", "resize transfer transferToFixedLength", at("length", 0)),
    instances("SharedArrayBuffer", "grow", at("length", 0)),
    instances("DataView", spelled("get$&", `${INTEGERS} ${FLOATS}`), at("integer", 0)),
    instances("DataView", spelled("set$&", FLOATS), at("integer", 0)),
    instances("DataView", spelled("set$&", INTEGERS), at("integer", 0, 1)),
    methods("Date", "UTC", at("date", 0, ALL)),
    instances("Date", "setTime setYear", apart(at("date", 0))),
    ...DATE_FIELDS.map((fields, last) =>
      instances("Date", spelled("set$& setUTC$&", fields), apart(at("date", 0, last))),
    ),
  ),
  ...instances("String", "concat", wrapped(at("text", 0, ALL))),
  ...instances(
    "String",
    "indexOf lastIndexOf includes startsWith endsWith split localeCompare",
    at("text", 0),
  ),
  ...instances("String", "replace replaceAll", at("text", 0), of("results", "text", 1)),
  ...instances(
    "Number",
    "toFixed toPrecision toExponential toString toLocaleString",
    wrapped(of("receiver", "text")),
  ),
  ...instances(LISTS, "join", at("text", 0)),
  ...instances(LISTS, "join toString toLocaleString", apart(of("elements", "text"))),
  ...instances(LISTS, "sort toSorted", wrapped(of("elements", "order")), wrapped(of("results", "order"))),
  ...instances(LISTS, PREDICATES, of("results", "condition")),
  ...instances("TypedArray", "set", at("integer", 1)),
  ...instances("IntegerArray", "set", apart(of("contents", "integer"))),
  ...instances("IntegerArray", "fill", apart(at("integer", 0))),
  ...instances("IntegerArray", "with", at("integer", 1)),
  ...instances("IntegerArray", "map", wrapped(of("results", "integer"))),
  ...methods("IntegerArray", "of", at("integer", 0, ALL)),
  ...instances(`${FORMATTERS} Intl.RelativeTimeFormat`, "format formatToParts", apart(at("text", 0))),
  ...instances(FORMATTERS, "formatRange formatRangeToParts", apart(at("text", 0, 1))),
  ...instances("Intl.PluralRules", "select", apart(at("text", 0))),
  ...instances("Intl.PluralRules", "selectRange", apart(at("text", 0, 1))),
  ...instances("Intl.Collator", "compare", apart(at("text", 0, 1))),

  ...functions(
    "String encodeURI encodeURIComponent decodeURI decodeURIComponent escape",
    of("whole", "text"),
  ),
  ...functions(`Symbol Symbol.for RegExp Error ${ERRORS}`, at("text", 0)),
  ...functions("String.raw", at("text", 1, ALL)),
  ...functions("JSON.stringify", apart(of("json", "text")), at("length", 2)),
  ...functions("Boolean", at("condition", 0)),
  ...functions("BigInt BigInt.asIntN BigInt.asUintN", at("integer", 0)),
  ...functions("parseInt Number.parseInt", at("integer", 1)),
  ...functions("parseInt Number.parseInt parseFloat Number.parseFloat", tolerant(at("text", 0))),
  ...instances("RegExp", "test exec", tolerant(at("text", 0))),
  ...functions("Object.hasOwn Reflect.has", tolerant(at("text", 1))),
  ...functions("Object.defineProperty Reflect.get Reflect.set", at("text", 1)),
  ...functions("Object.fromEntries", of("keys", "text")),
  ...functions("Object.groupBy", of("results", "text", 1)),
  ...functions("Date", apart(at("date", 0, ALL))),
  ...functions("Array ArrayBuffer SharedArrayBuffer", at("length", 0)),
  ...functions(`DataView ${TYPED_ARRAYS}`, at("length", 0, 2)),
  ...functions(spelled("$&.from", `Array ${TYPED_ARRAYS}`), of("contents", "length", 0, "length")),
  ...functions(`${INTEGER_ARRAYS} ${spelled("$&.from", INTEGER_ARRAYS)}`, of("contents", "integer")),
  ...functions(spelled("$&.from", INTEGER_ARRAYS), of("results", "integer", 1)),
  ...functions(
    spelled("Atomics.$&", "add and compareExchange exchange load notify or store sub wait waitAsync xor"),
    at("integer", 1, 3),
  ),
];

const WEB: readonly Row[] = [
  ...functions("setTimeout setInterval", at("delay", 1)),
  ...functions("AbortSignal.timeout", at("delay", 0)),
  ...functions("btoa alert confirm prompt URL URL.parse Request Response fetch Text Comment", at("text", 0)),
  ...functions("URLSearchParams Headers Blob File", of("contents", "text")),
  ...functions("Response.json", of("json", "text")),
  ...functions("fetch Request Response Response.json", of("contents", "text", 1, "headers")),
  ...functions("fetch Request", of("contents", "text", 1, "body")),
  ...functions("Option", at("text", 0, 1)),
  ...instances("URLSearchParams", "append set", wrapped(at("text", 0, 1)), wrapped(of("list", "text", 1))),
  // To wrap these, Node would have to load its HTTP client.
  ...instances("Headers FormData", "append set", at("text", 0, 1), of("list", "text", 1)),
  ...instances("Blob", "slice", at("integer", 0, 1)),
  ...instances("TextEncoder", "encode", at("text", 0)),
  ...instances("WebSocket XMLHttpRequest", "send", at("text", 0)),
  ...instances("XMLHttpRequest", "setRequestHeader", at("text", 1)),
  ...instances("Storage", "setItem", at("text", 0, 1)),
  ...inPage(
    instances("Element", "setAttribute insertAdjacentText insertAdjacentHTML", at("text", 1)),
    instances("Element", "setAttributeNS", at("text", 2)),
    instances("Element", "setHTMLUnsafe", at("text", 0)),
    instances("Element DocumentFragment ShadowRoot", "append prepend replaceChildren", at("text", 0, ALL)),
    instances("Element Text", "before after replaceWith", at("text", 0, ALL)),
    instances("Text", "appendData", at("text", 0)),
    instances("Text", "insertData", at("text", 1)),
    instances("Text", "replaceData", at("text", 2)),
    instances("CSSStyleDeclaration", "setProperty", at("text", 1)),
    instances("CSSStyleSheet", "insertRule replace replaceSync", at("text", 0)),
    instances("Document", "createTextNode", at("text", 0)),
  ),
];

const CANVASES = "CanvasRenderingContext2D OffscreenCanvasRenderingContext2D";
const WEBGL = "WebGLRenderingContext WebGL2RenderingContext";
const coordinates = (first: number): Use => tolerant(at("coordinate", first, ALL));
const listOfCoordinates = (position: number): Use => tolerant(of("list", "coordinate", position));

const DRAWING: readonly Row[] = inPage(
  instances(CANVASES, "fillText strokeText", at("text", 0), coordinates(1)),
  instances(
    `${CANVASES} Path2D`,
    "moveTo lineTo rect roundRect arc arcTo ellipse bezierCurveTo quadraticCurveTo",
    coordinates(0),
  ),
  instances(
    CANVASES,
    `fillRect strokeRect clearRect translate rotate scale transform setTransform createImageData
      createLinearGradient createRadialGradient createConicGradient`,
    coordinates(0),
  ),
  instances(
    "Element Window",
    "scroll scrollTo scrollBy",
    coordinates(0),
    tolerant(of("contents", "coordinate")),
  ),
  instances("Window", "moveTo moveBy resizeTo resizeBy", coordinates(0)),
  instances("CanvasGradient", "addColorStop", coordinates(0)),
  instances(CANVASES, "drawImage putImageData", coordinates(1)),
  instances(CANVASES, "setLineDash", listOfCoordinates(0)),
  instances(
    WEBGL,
    "viewport scissor clearColor clearDepth blendColor depthRange lineWidth polygonOffset",
    coordinates(0),
  ),
  instances(WEBGL, spelled("uniform$&f uniform$&i vertexAttrib$&f", "1 2 3 4"), coordinates(1)),
  instances("WebGL2RenderingContext", spelled("uniform$&ui", "1 2 3 4"), coordinates(1)),
  instances(WEBGL, `bufferData ${spelled("uniform$&fv vertexAttrib$&fv", "1 2 3 4")}`, listOfCoordinates(1)),
  instances(WEBGL, `bufferSubData ${spelled("uniformMatrix$&fv", "2 3 4")}`, listOfCoordinates(2)),
  instances(
    "WebGL2RenderingContext",
    spelled("uniformMatrix$&fv", "2x3 2x4 3x2 3x4 4x2 4x3"),
    listOfCoordinates(2),
  ),
);

const NODE: readonly Row[] = [
  ...functions("Buffer.alloc Buffer.allocUnsafe Buffer.allocUnsafeSlow", at("length", 0)),
  ...functions("Buffer.alloc", at("integer", 1)),
  ...functions("Buffer.concat", at("length", 1)),
  ...functions("Buffer.from Buffer.copyBytesFrom", at("length", 1, 2)),
  ...functions("Buffer.from", of("contents", "integer")),
  ...instances("Buffer", spelled("write$&", BUFFER_INTEGERS), at("integer", 0, 2)),
  ...instances("Buffer", spelled("write$&", BUFFER_OTHERS), at("integer", 1)),
  ...instances("Buffer", spelled("read$&", `${BUFFER_INTEGERS} ${BUFFER_OTHERS}`), at("integer", 0, 1)),
  ...instances("Buffer", "indexOf lastIndexOf includes", at("integer", 0)),
  ...instances("Buffer", "write toString copy compare", at("integer", 1, 4)),
  ...functions(spelled("node:timers/promises.$&", "setTimeout setInterval"), at("delay", 0)),
  ...functions("node:timers/promises.scheduler.wait", at("delay", 0)),
  ...functions("node:querystring.stringify node:querystring.encode", of("contents", "text")),
  ...functions("node:querystring.escape", at("text", 0)),
  ...instances(
    "node:http.ServerResponse",
    "setHeader appendHeader",
    wrapped(at("text", 1)),
    wrapped(of("list", "text", 1)),
  ),
  ...instances(
    "node:http.ServerResponse",
    "writeHead",
    wrapped(of("contents", "text", 1)),
    wrapped(of("contents", "text", 2)),
  ),
];

/** The methods of a list that hand each element to a callback, which may itself be in the table: `list.map(String)`. */
export const CALLS_BACK: readonly string[] = words(`map flatMap ${PREDICATES}`);

export const ROWS: readonly Row[] = [...LANGUAGE, ...WEB, ...DRAWING, ...NODE];
