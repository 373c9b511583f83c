// The service's kinds of failure. The server and its worker both import them, so each knows the other's.
import { defineException } from "snan";

export const NoPrice = defineException(
  "NoPrice",
  ({ customer, sku }) => `${customer} has no price for ${sku}`,
);
export const NoRate = defineException("NoRate", ({ currency }) => `there is no rate for ${currency}`);
