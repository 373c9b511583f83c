// Generated programs give the same values, errors and order of effects under checked.uses() as they do bare.
import fc from "fast-check";
import { expect, test } from "vitest";
import { configure, DeferredException } from "../../../src/core/index.js";
import { traceSource } from "../../../src/hosts/trace.js";
import { compile, compileBySetting, evaluate, MARKERS, OUTPUTS } from "../marked.js";

/** Stands outside the marker, and logs every way in which a program can touch its values. */
const WORLD = `
  const note = (entry, value) => (log.push(entry), value);
  const spy = (name, target) => new Proxy(target, new Proxy({}, { get: (_, trap) => (...args) =>
    note(name + " " + trap + " " + (typeof args[1] === "object" ? "" : String(args[1])), Reflect[trap](...args)) }));
  const boxed = { valueOf: () => note("valueOf", 2), toString: () => note("toString", "1") };
  const primitive = { [Symbol.toPrimitive]: (hint) => note(hint, 1) };
  const json = { get toJSON() { return note("get toJSON", (key) => note("toJSON " + key, [boxed, 1])); } };
  const o = { q: 1, get p() { return note("get", this.q); }, set p(value) { this.q = note("set", value); } };
  const own = { get slice() { return note("get slice", function (...args) { return note(this === own, args.length); }); },
    toFixed: (digits) => note("toFixed", digits), join: () => note("join", "own") };
  const once = { *[Symbol.iterator]() { yield note("first", 1); yield note("second", 2); } };
  const like = { get length() { return note("length", 2); }, get 0() { return note("0", boxed); }, 1: 3 };
  const row = [3, 1.5, 2], proxy = spy("proxy", [1, boxed]), ints = Int32Array.of(1, 2, 3),
    floats = Float64Array.of(1.5, 0, 4), view = new DataView(new ArrayBuffer(16)), symbol = Symbol("s");
  let a = 2, b = 0.5;
  const f = (value) => note("f", value), bump = () => (a = 1), fail = () => { throw new RangeError("own"); };
  const state = () => [a, b, o.q, [...ints], [...floats], row.length, view.getInt32(0)].map(show);`;

const NUMBERS = "a b 0 1 2 (-1) (-0) (0.5) o.p bump() floats[0] ints[1] row[2] boxed primitive".split(" ");
const OTHERS = `"1" "px" 2n null undefined true symbol fail() row proxy ints floats own json like o`.split(
  " ",
);

/** In a form, each `#` is an operand, and each `@` one in a function of its own, where nothing can pause. */
const FORMS = [
  ..."+ - * / % ** < <= > >= | & ^ << >> >>> === && || ?? ,".split(" ").map((op) => `# ${op} #`),
  ..."= += *= **= |= >>>= ||= &&= ??=".split(" ").flatMap((op) => [`a ${op} #`, `#[#] ${op} #`]),
  ..."= += **= |= ??=".split(" ").flatMap((op) => [`o.p ${op} #`, `ints[#] ${op} #`, `proxy[#] ${op} #`]),
  ...`-# ; ~# ; # ? # : # ; f(#) ; # + "px" ; "$" + # + # ; \`<\${#}|\${#}>\` ; String(#) ; String.raw\`\${#}\`
    #[#] ; row[#] ; proxy[#] ; #?.[#] ; #?.[#][#] ; #?.p?.[#] ; (#?.[#]).length ; delete proxy[#] ; delete #?.[#]
    proxy[#]++ ; --ints[#] ; floats[#]++ ; [ints[#], a] = [#, #] ; { p: proxy[#] = # } = o ; ({ [#]: # })
    floats[#] = floats[#] ; floats[0] = # ? floats[#] : ints[#] ; ints[#] = floats[#] ; ints[0] = floats[1] = #
    proxy[#] = proxy[#] ; [f, f][#](#) ; [f, f][#]?.(#) ; typeof #[#] ; new [Array, Array][#](#, #)
    Math.max(#, #) ; Math.min(#, ...once, #) ; Math.pow(#, #) ; Math.hypot(#, #) ; Math.floor(#) ; Math.max(#)
    #.toFixed(#) ; #?.toFixed(#) ; #.toFixed?.(#).length ; (#?.toFixed)(#) ; #.toString() ; #.join(#) ; #?.join()
    #.slice(#, #) ; #?.slice(#)?.at(#) ; own.slice(#, ...once) ; #.at(#) ; "abc".slice(...once) ; "abc".padStart(2, #)
    "abc".substring(#, #) ; "abc".concat(#, #) ; [#, [#]].join(#) ; proxy.join(#) ; proxy.indexOf(#, #)
    [3, 1, 2].sort((p, q) => (f(p), @)) ; [#, #].sort() ; [2, 1].toSorted(#) ; ints.map(() => @) ; ints.fill(#, #)
    ints.set(#) ; ints.set(like, #) ; ints.set([#, #]) ; Int32Array.from(#) ; Int32Array.from(once, () => @)
    Int32Array.of(#, #) ; new Uint8Array(#) ; new Int32Array(once) ; view.setInt32(#, #) ; view.getInt8(#)
    JSON.stringify(#) ; JSON.stringify({ p: #, q: [#] }, null, #) ; JSON.stringify([#, o], ["p"])
    JSON.stringify({ k: # }, function (key, value) { return note(key + typeof this, key === "k" ? @ : value); })
    # * # + # / # ; -# - +# ; Number(#) * # ; a++ + --o.p ; Math.acos(#) + Math.atan2(#, #) ; isNaN(#) ; Number.isNaN(#)
    parseInt(#) ; +# || # ; /1/.test(#) ; # in o ; Object.fromEntries([[#, #]]) ; o.textContent = # ; proxy.length++
    (() => { switch (@) { case @: return 1; default: return 2; } })() ; new Map().set(#, row).size
    !# ; Boolean(#) ; row.filter(() => @) ; row.some(#) ; [#, #].map(String) ; Buffer.from([#, #]) ; o.p &&= #
    String(new URLSearchParams({ k: # })) ; new Map().set(#, #).size ; Response.json(#).status ; "a1".indexOf(#)
    new Date(#).getTime() ; new Date(2020, #, #).getTime() ; Date.UTC(#, #) ; new Date(0).setHours(#, #)
    ((value = @) => (f(value), @))() ; new (class { field = @ })().field ; (() => @)()`.split(/ ; |\n +/),
];

/** An expression's text, and the same with each value shown to `seen`, which looks out for a NaN. */
function expressions(tie, self, forms) {
  const filled = fc.constantFrom(...forms).chain((form) => {
    const holes = [...form.matchAll(/[#@]/g)].map(([hole]) => tie(hole === "#" ? self : "unpaused"));
    return fc.tuple(...holes).map((operands) => {
      const fill = (side, rest = [...operands]) => form.replace(/[#@]/g, () => rest.shift()[side]);
      return [`(${fill(0)})`, `seen((${fill(1)}))`];
    });
  });
  const atom = fc.constantFrom(...NUMBERS, ...NUMBERS, ...OTHERS).map((text) => text.replace(/^\d$/, "($&)"));
  return fc.oneof(
    { maxDepth: 3, depthIdentifier: "expression" },
    atom.map((text) => [text, `seen(${text})`]),
    { weight: 2, arbitrary: filled },
  );
}

const PAUSES = Array(8).fill(["await #", "yield #"]).flat();
const { pausing } = fc.letrec((tie) => ({
  pausing: expressions(tie, "pausing", [...FORMS, ...PAUSES]),
  unpaused: expressions(tie, "unpaused", FORMS),
}));

/** Two runs of the body take turns at each pause, so a temporary that they shared would show. */
const program = (marker, lines) => `"use strict"; ${SEARCHES.test(lines) ? HAS_SEARCH : ""} ${WORLD}
  async function* body() { ${marker}
    ${lines.map((line) => `try { log.push(show(${line})) } catch (error) { log.push(caught(error)) }`).join("\n")}
  }
  const drain = async (steps) => { for (let step; !(step = await steps.next(1)).done; ) log.push(show(step.value)); };
  return Promise.all([drain(body()), drain(body())]).then(() => log.push(state()));`;

/** Reads no property, since that would be an effect. */
function show(value) {
  if (ArrayBuffer.isView(value)) return Array.from(value);
  return Object(value) === value ? typeof value : typeof value === "symbol" ? "symbol" : value;
}

/** V8 quotes the code in these messages, and compiled code is other code. */
const QUOTING = /is not (a function|a constructor|iterable)/;

function caught(error) {
  if (error instanceof DeferredException) return RAISED;
  return `${error.name}: ${error.message.match(QUOTING)?.[0] ?? error.message}`;
}

const RAISED = "raised a NaN";

/** What a built-in is about to make text of is searched by its descriptors, which runs no getter but a proxy can see. */
const SEARCHES = /URLSearchParams|fromEntries|new Map/;
const HAS_SEARCH = "/* has a search */";
const SEARCH = /^proxy (getPrototypeOf|ownKeys|getOwnPropertyDescriptor)/;

async function effects(code, given) {
  const log = [];
  await evaluate(code, { log, show, caught, ...given });
  return code.includes(HAS_SEARCH) ? log.filter((entry) => !SEARCH.test(entry)) : log;
}

async function hasNaN(lines) {
  const found = [];
  const seen = `const seen = (value) => { if (value !== value || floats.includes(NaN)) found.push(1); return value; };`;
  await effects(program(seen, lines), { found });
  return found.length > 0;
}

/** To find out whether a NaN went to a built-in, or is in a list, the holder is read once more. */
const withoutRereads = (log) => log.filter((entry) => !/^(proxy get |get slice)/.test(entry));

/** Shrinking such a program takes minutes. */
const RUNS = { numRuns: 500, endOnFailure: true };

const traced = (code) => traceSource(code, "generated.js").code;

test.each([
  ["checked.uses()", MARKERS.uses, (code) => compile(code)],
  ["checked.uses(), compact", MARKERS.uses, (code) => compile(code, OUTPUTS.compact)],
  ["strict", MARKERS.strict, (code) => compile(code)],
  ["strict about all", MARKERS.all, (code) => compile(code)],
  ["the boxed carrier", MARKERS.boxed, (code) => compile(code)],
  ["the boxed carrier, strict about all", MARKERS.boxedAll, (code) => compile(code)],
  ["the boxed carrier, traced", MARKERS.boxed, (code) => traced(compile(code))],
  ["strict, traced", MARKERS.strict, (code) => traced(compile(code))],
  ["checked.uses(), traced", MARKERS.uses, (code) => traced(compile(code))],
])("code under %s acts as bare code until it uses a NaN", async (_name, marker, finish) => {
  await fc.assert(
    fc.asyncProperty(fc.array(pausing, { minLength: 1, maxLength: 4 }), async (pairs) => {
      const [lines, watched] = [0, 1].map((side) => pairs.map((pair) => pair[side]));
      const expected = await effects(program("", lines));
      const actual = await effects(finish(program(marker, lines)));
      if (actual.includes(RAISED)) expect(await hasNaN(watched)).toBe(true);
      else if (await hasNaN(watched)) expect(withoutRereads(actual)).toEqual(withoutRereads(expected));
      else expect(actual).toEqual(expected);
    }),
    RUNS,
  );
});

test.each([{}, { isStrict: true }, { isStrict: "all", isBoxed: true }])(
  "code that only warns acts as bare code, with NaNs too: %j",
  async (setting) => {
    configure({ onUntagged: () => undefined });
    const effectsOf = async (code) => withoutRereads(await effects(code));
    await fc.assert(
      fc.asyncProperty(fc.array(pausing, { minLength: 1, maxLength: 4 }), async (pairs) => {
        const code = program(
          "",
          pairs.map(([line]) => line.replaceAll("(-1)", "(0 / 0)")),
        );
        expect(await effectsOf(compileBySetting(code, { warns: true, ...setting }))).toEqual(
          await effectsOf(code),
        );
      }),
      RUNS,
    );
  },
);

test("code under unchecked.operators() is left as it was written", () => {
  fc.assert(
    fc.property(pausing, ([line]) => {
      const body = `async function* body() { ${MARKERS.off}\nreturn ${line};\n}`;
      expect(compile(`checked.operators(); ${MARKERS.uses} ${body}`)).toContain(`\nreturn ${line};\n`);
    }),
  );
});
