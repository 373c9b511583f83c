// A lookup that may miss. The invoice code has no error handling, yet a miss is never lost.
import { checked, defineException, inspect, isException } from "snan";

const MissingPrice = defineException("MissingPrice", ({ sku }) => `no price for ${sku}`);

const prices = new Map([
  ["A-10", 4.5],
  ["B-22", 12],
]);
const price = (sku) => prices.get(sku) ?? MissingPrice.defer({ sku });

function invoiceTotal(lines) {
  let subtotal = 0;
  for (const { sku, quantity } of lines) subtotal += price(sku) * quantity;
  const shipping = 5;
  return subtotal * 0.9 + shipping;
}

const complete = invoiceTotal([
  { sku: "A-10", quantity: 4 },
  { sku: "B-22", quantity: 1 },
]);
console.log("First invoice, with tax:", checked.mul(complete, 1.2).toFixed(2));

const incomplete = invoiceTotal([
  { sku: "A-17", quantity: 3 },
  { sku: "B-22", quantity: 1 },
]);
if (isException(incomplete))
  console.log(`Second invoice: ${incomplete}, because: ${inspect(incomplete).message}`);

try {
  checked.mul(incomplete, 1.2);
} catch (error) {
  console.log(`\nCode that did not expect it gets this:\n${error.stack}`);
}
