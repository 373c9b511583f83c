// A message goes to the client, and a stack to the log. These quote an earlier request's failure.
import assert from "node:assert/strict";
import { inspect as show } from "node:util";
import { checked, defineException, unwrapOr } from "snan";

const NoPrice = defineException("NoPrice", ({ customer }) => `no price for ${customer}`);
unwrapOr(NoPrice.defer({ customer: "first@example.com" }), 0);

assert.throws(
  () => checked.sub(10, Number("abc")),
  (error) =>
    error.suspects.length === 1 && !`${error.stack}${JSON.stringify(error)}${show(error)}`.includes("first@"),
);
