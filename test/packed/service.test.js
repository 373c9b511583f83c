import { cpSync } from "node:fs";
import { join } from "node:path";
import { expect, inject, test } from "vitest";
import { root } from "../support/bundle.js";
import { output, scratchFolder } from "../support/process.js";

function installedService() {
  const cwd = scratchFolder({}, inject("project"));
  cpSync(join(inject("installed"), "node_modules/snan/examples/service"), cwd, { recursive: true });
  cpSync(join(root, "test/packed/service-soak.js"), join(cwd, "soak.js"));
  return cwd;
}

test("the service answers each failure with its own reason and path", () => {
  expect(output(process.execPath, ["main.js"], { cwd: installedService() }).split("\n")).toEqual([
    '200 {"total":9,"lines":[{"sku":"tea","total":9}]}',
    '422 {"error":"NoPrice","message":"north has no price for saffron","path":["total"],"others":["north has no price for mace"]}',
    expect.stringMatching(/^422 {"error":"UntaggedNaN",(?!.*north).*"path":\["total"],"others":\[]}$/),
    '200 {"amounts":[5,15]}',
    '422 {"error":"NoRate","message":"there is no rate for XXX","path":["amounts",0],"others":[]}',
    "",
  ]);
});

test("under failures of every sort, no customer hears of another, and the heap stays flat", () => {
  const stdout = output(process.execPath, ["--expose-gc", "soak.js"], { cwd: installedService() });
  const { answers, heaps } = JSON.parse(stdout);
  expect(answers).toEqual({
    "NoPrice exact": "service.js",
    "UntaggedNaN none": null,
    "AttemptFailed exact": "service.js",
    "NoRate exact": "worker.js",
    "NoPrice exact, UntaggedNaN none, NoPrice exact, AttemptFailed exact": "service.js",
    "UntaggedNaN none, NoPrice exact": null,
  });
  // One request's body for each round would be 6 MB.
  expect(heaps[2] - heaps[1], `${heaps}`).toBeLessThan(500_000);
});
