import { fateCases } from "./fate-cases.js";

fateCases(process.execPath);
