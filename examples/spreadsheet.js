// A spreadsheet whose errors are deferred objects, so each keeps its kind and its details on every engine.
// The formulas are plain arithmetic. Run it with: node --import snan/operators spreadsheet.js
import { DeferredException, DivisionByZero, deferring, defineException, inspect } from "snan";

deferring.operators({ carrier: "object" });

const NotAvailable = defineException("NotAvailable", ({ key }) => `no price for ${key}`);
const BadReference = defineException("BadReference", ({ name }) => `there is no cell ${name}`);

const LABELS = new Map([
  [NotAvailable, "#N/A"],
  [DivisionByZero, "#DIV/0!"],
  [BadReference, "#REF!"],
]);

const prices = new Map([
  ["tea", 4.5],
  ["rice", 2],
]);

const LOOKUP = (key) => prices.get(key) ?? NotAvailable.deferObject({ key });
const SUM = (values) => values.reduce((sum, value) => sum + value, 0);
const AVERAGE = (values) => SUM(values) / values.length;
const IF = (condition, yes, no) => (condition ? yes : no);
const IFNA = (value, fallback) => (NotAvailable.is(value) ? fallback : value);

const formulas = new Map(
  Object.entries({
    tea: () => LOOKUP("tea") * 2,
    rice: () => LOOKUP("rice") * 3,
    saffron: () => LOOKUP("saffron") * 1,
    guests: () => 0,
    staples: () => SUM(cells("tea", "rice")),
    total: () => SUM(cells("tea", "saffron", "rice")),
    known: () => SUM(cells("tea", "saffron", "rice").map((cost) => IFNA(cost, 0))),
    dearest: () => Math.max(...cells("tea", "saffron", "rice")),
    perGuest: () => cell("staples") / cell("guests"),
    average: () => AVERAGE([1.5, cell("perGuest")]),
    guarded: () => IF(cell("guests") > 0, cell("perGuest"), 0),
    discount: () => IF(cell("total") > 20, 5, 0),
    delivery: () => IFNA(cell("discount"), 3),
    tip: () => IFNA(cell("perGuest") * 0.1, 0),
    change: () => SUM([50, -cell("staples"), -cell("deposit")]),
  }),
);

const computed = new Map();

function cell(name) {
  if (!formulas.has(name)) return BadReference.deferObject({ name });
  if (!computed.has(name)) computed.set(name, evaluate(formulas.get(name)));
  return computed.get(name);
}

function cells(...names) {
  return names.map(cell);
}

/** Arithmetic passes an error on, but a comparison raises it. Here it becomes the cell's value again. */
function evaluate(formula) {
  try {
    return formula();
  } catch (error) {
    if (error instanceof DeferredException) return error.deferObject();
    throw error;
  }
}

function show(value) {
  const exception = inspect(value);
  if (!exception) return value.toFixed(2);
  const label = LABELS.get(exception.constructor) ?? "#NUM!";
  return `${label.padEnd(8)} ${exception.message}`;
}

function print() {
  for (const name of formulas.keys()) console.log(`${name.padEnd(9)} ${show(cell(name))}`);
}

print();

console.log("\nWith a price for saffron, and four guests:");
prices.set("saffron", 11);
formulas.set("guests", () => 4);
computed.clear();
print();
