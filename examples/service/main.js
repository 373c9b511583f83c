// Starts the service on this machine only, sends it a few requests, and stops.
import { createService } from "./service.js";

const app = createService();
const address = await app.listen({ host: "127.0.0.1", port: 0 });

async function post(path, type, body) {
  const response = await fetch(address + path, { method: "POST", headers: { "content-type": type }, body });
  console.log(response.status, await response.text());
}
const quote = (order) => post("/quote", "application/json", JSON.stringify(order));
const convert = (currency) =>
  post(`/convert/${currency}`, "application/octet-stream", Float64Array.of(10, 30));

await quote({ customer: "north", lines: [{ sku: "tea", quantity: 2 }] });
await quote({
  customer: "north",
  lines: [
    { sku: "saffron", quantity: 1 },
    { sku: "mace", quantity: 1 },
  ],
});
await quote({ customer: "south", lines: [{ sku: "tea", quantity: "n/a" }] });
await convert("EUR");
await convert("XXX");
await app.close();
