// This rule reports a package's use of its own NaN if the program then crashed on that very line.
import type { Rule } from "../rule.js";

/** In a minified file, one line is the whole program. */
const SAME_LINE_COLUMNS = 120;

export const usedWhereItThrew: Rule = {
  verdict: "fact",
  applies: ({ file, line, column }, _site, { crashes = [] }) =>
    crashes.some(
      ({ spots: [top] }) =>
        top?.file === file &&
        top.line === line &&
        Math.abs(Number(top.column) - Number(column)) < SAME_LINE_COLUMNS,
    ),
};
