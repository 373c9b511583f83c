// The ways in which a cell can be wrong. Both threads import them, so each knows the other's.
import { defineException } from "snan";

const at = ({ row, column }) => `row ${row}, ${column}`;

export const Blank = defineException("Blank", (cell) => `${at(cell)} is blank`, { stack: false });
export const Unreadable = defineException(
  "Unreadable",
  (cell) => `${at(cell)} is ${JSON.stringify(cell.text)}, not a number such as 1234.5`,
  { stack: false },
);
