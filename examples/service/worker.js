// Converts a column of amounts. A failure stays in its row, and the ledger takes its details to the server.
import { collecting, exportLedger } from "snan/array";
import { NoRate } from "./failures.js";

const RATES = new Map([["EUR", 0.5]]);

export default function convert({ amounts, currency }) {
  collecting.mul(amounts, RATES.get(currency) ?? NoRate.defer({ currency }), amounts);
  return { amounts, ledger: exportLedger(amounts) };
}
