// Usage: run.js FOLDER, where FOLDER holds f64.tsv and f32.tsv in the format that docs/development.md gives.
import { arraySubjects } from "./array.js";
import { assemblySubjects } from "./assembly.js";
import { operatorSubjects } from "./operators.js";
import { scalarSubjects } from "./scalar.js";
import { readVectors } from "./vectors.js";

const folder = process.argv[2];
if (!folder) {
  console.error("usage: npm run conformance -- FOLDER");
  process.exit(2);
}

const SUBJECTS = {
  f64: { ...scalarSubjects, ...operatorSubjects, ...arraySubjects, ...(await assemblySubjects("f64")) },
  f32: { ...arraySubjects, ...(await assemblySubjects("f32")) },
};
let [passed, failed] = [0, 0];
for (const [format, subjects] of Object.entries(SUBJECTS)) {
  const rows = readVectors(folder, format);
  for (const [name, outcomeOf] of Object.entries(subjects)) {
    const uncovered = new Set();
    const before = passed;
    for (const row of rows) {
      const outcome = outcomeOf(row);
      if (outcome === undefined) uncovered.add(row.op);
      else if (outcome === row.expected) passed++;
      else {
        failed++;
        console.log(`${name}: ${row.line}: expected ${row.expected}, got ${outcome}`);
      }
    }
    console.log(
      `${format} ${name}: ${passed - before} of ${rows.length} rows agree; no helper for ${[...uncovered].join(" ")}`,
    );
  }
}
console.log(`${passed} passed, ${failed} failed`);
process.exitCode = failed > 0 || passed === 0 ? 1 : 0;
