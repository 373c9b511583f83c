// The one behaviour suite that every engine runs.
import { capabilities } from "snan";
import array from "./array.js";
import core from "./core.js";
import json from "./json.js";
import markers from "./markers.js";
import operators from "./operators.js";

export default async function runSuite() {
  const checks = Object.entries({ ...core, ...array, ...json, ...operators, ...markers });
  const failures = [];
  for (const [name, check] of checks) {
    try {
      await check();
    } catch (error) {
      failures.push(`${name}: ${error.message}\n${error.stack}`);
    }
  }
  return { ran: checks.length, failures, numbers: capabilities().numbers };
}
