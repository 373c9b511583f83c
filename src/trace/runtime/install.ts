// Importing this lets rewritten code trace in this thread.
import { RUNTIME } from "../js/table.js";
import { check, list, text } from "./check.js";
import { hideEdits } from "./observers.js";

if (!(RUNTIME in globalThis)) {
  Object.defineProperty(globalThis, RUNTIME, { value: Object.freeze({ check, list, text }) });
  hideEdits();
}
