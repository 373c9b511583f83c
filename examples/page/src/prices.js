import { defineException } from "snan";

export const MissingPrice = defineException("MissingPrice", ({ sku }) => `no price for ${sku}`, {
  carrier: "boxed",
});

const PRICES = new Map([
  ["tea", 4.5],
  ["sample", 0],
]);

const priceOf = (sku) => PRICES.get(sku) ?? MissingPrice.defer({ sku });

export const totalOf = (skus) => skus.reduce((sum, sku) => sum + priceOf(sku), 0) * 1.2;
