// Reads the orders and prices each one. A row that fails keeps every cell that spoiled it.
import { parentPort, workerData } from "node:worker_threads";
import { collecting, exportLedger } from "snan/array";
import { readTable } from "./read.js";

const table = readTable(workerData);
const gross = collecting.mul(table.numbers("count"), table.numbers("price"));
const net = collecting.mul(gross, collecting.sub(1, table.numbers("discount")));

const withLedger = (values) => ({ values, ledger: exportLedger(values) });
parentPort.postMessage({ regions: table.texts("region"), gross: withLedger(gross), net: withLedger(net) });
