import { unseenCases } from "./unseen-cases.js";

unseenCases(process.execPath);
