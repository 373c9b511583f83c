// Sends the example service failures of every sort, and prints what it answered and how its heap grew.
import assert from "node:assert/strict";
import { configure } from "snan";
import { NoPrice } from "./failures.js";
import { createService } from "./service.js";

const CAPACITY = 200;
const ROUNDS = 600;
configure({ capacity: CAPACITY });

let logged = "";
const app = createService({ logger: { level: "warn", stream: { write: (line) => (logged += line) } } });
const address = await app.listen({ host: "127.0.0.1", port: 0 });
const padding = "x".repeat(10_000);
const answers = new Map();

async function post(customer, path, body) {
  const type = typeof body === "string" ? "application/json" : "application/octet-stream";
  logged = "";
  const response = await fetch(address + path, { method: "POST", headers: { "content-type": type }, body });
  const text = await response.text();
  assert.equal(response.status, 422, text);
  for (const name of (text + logged).match(/customer-\d+/g) ?? []) assert.equal(name, customer);
  const { failure } = JSON.parse(logged);
  const names = [failure, ...(failure.others ?? [])].map(({ name, resolution }) => `${name} ${resolution}`);
  answers.set(names.join(", "), failure.origin?.match(/\w+\.js/)[0] ?? null);
}

async function round(id) {
  const customer = `customer-${id}`;
  const quote = (order) => post(customer, "/quote", JSON.stringify({ customer, padding, ...order }));
  await quote({ lines: [{ sku: "saffron", quantity: 1 }] });
  await quote({ lines: [{ sku: "tea", quantity: "n/a" }] });
  await quote({ lines: [], discount: `{${customer}` });
  const [saffron, unread] = [
    { sku: "saffron", quantity: 1 },
    { sku: "tea", quantity: "n/a" },
  ];
  await quote({ lines: [saffron, unread, saffron], discount: `{${customer}` });
  await quote({ lines: [unread, saffron] });
  await post(customer, `/convert/${customer}`, Float64Array.of(1, 2));
  await post(
    customer,
    "/convert/EUR",
    NoPrice.poison(new Float64Array(1), { customer: "customer-0", sku: "tea" }),
  );
}

const heaps = [];
for (let id = 1; id <= 3 * ROUNDS; id++) {
  await round(id);
  if (id % ROUNDS > 0) continue;
  gc();
  await new Promise((resolve) => setTimeout(resolve, 50));
  gc();
  heaps.push(process.memoryUsage().heapUsed);
}
await app.close();
console.log(JSON.stringify({ answers: Object.fromEntries(answers), heaps }));
