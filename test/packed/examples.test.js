import { cpSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, inject, test } from "vitest";
import { root } from "../support/bundle.js";
import { output, run, scratchFolder } from "../support/process.js";

const PRINTS = {
  "missing-dependency.js":
    /Report: 3 orders today\nUnavailable: digest needs alerts\n.*Unavailable: alerts needs mailer\n.*NotConfigured: mailer needs the setting smtpHost\n +at createMailer.*Unavailable: ledger needs audit\n.*Unavailable: audit needs ledger\n.*Cycle: ledger -> audit -> ledger/s,
  "missing-price.js": /with tax: 38\.40\nSecond invoice: NaN, because: no price for A-17.*at price /s,
  "spreadsheet.js": /total +#N\/A +no price for saffron.*average +#DIV\/0!.*change +#REF!.*total +26\.00/s,
  "ten-million-rows.js":
    /MissingReading +9990 rows, first at 500.*InvalidOperation +998 rows.*DivisionByZero +98 rows/s,
  "uninitialised-buffer.js": /2 6\n3 smoothed was read before it was written; allocated at movingAverage/,
  "worker-pool.js":
    /(By \w+:\n +7: SensorFault.*code: 901.*\n +at calibrate.*\n +1500: InvalidOp.*\n +at calibrate.*\n +3999: .*\n.*\n){2}/,
};

const FLAGS = { "spreadsheet.js": ["--import", "snan/operators"] };

test.each(readdirSync(join(root, "examples")).filter((name) => name.endsWith(".js")))(
  "examples/%s",
  (name) => {
    const folder = scratchFolder({}, inject("project"));
    cpSync(join(root, "examples"), folder, { recursive: true });
    expect(PRINTS).toHaveProperty([name]);
    expect(output(process.execPath, [...(FLAGS[name] ?? []), name], { cwd: folder })).toMatch(PRINTS[name]);
  },
);

function runPipeline(csv) {
  const cwd = scratchFolder(csv === undefined ? {} : { "mine.csv": csv }, inject("bare"));
  const main = join(inject("bare"), "node_modules/snan/examples/pipeline/main.js");
  return run(process.execPath, [main, ...(csv === undefined ? [] : ["mine.csv"])], { cwd });
}

test("the pipeline prints the cells behind each total, and what each cell spoils", () => {
  const { stdout } = runPipeline();
  expect(stdout).toMatch(
    /net in all: failed\n +row 3, count .*\n +row 4, price .*\n +row 6, discount .*\n\n/,
  );
  expect(stdout).toMatch(/net of "east": 19.00\n.*4 +row 3.*4 +row 4.*2 +row 6/s);
  const saved = readFileSync(join(root, "examples/pipeline/orders.csv"), "utf8").replace("region", "Region");
  expect(runPipeline(`\uFEFF${saved.replaceAll("\n", "\r\n")},,,\r\n`).stdout).toBe(stdout);
  expect(runPipeline(saved.replaceAll(",", ";"))).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("between commas"),
  });
});
