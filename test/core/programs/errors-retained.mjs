// An error that is stored with a failure keeps neither its callers nor earlier failures alive.
import assert from "node:assert/strict";
import { attempt, checked, configure, defineException } from "snan";

const Failed = defineException("Failed", "failed");
function caught(run) {
  try {
    run();
  } catch (error) {
    return error;
  }
}
class Request {
  body = new Array(1250).fill(0.5);
  thrown() {
    throw new Error("outer", { cause: new Error("inner") });
  }
  attempted() {
    return attempt(() => this.thrown());
  }
  made() {
    return Failed.defer({ error: new Failed() });
  }
  raised() {
    return Failed.defer({ error: caught(() => checked.add(Number("n/a"), 1)) });
  }
}
const used = () => {
  gc();
  return process.memoryUsage().heapUsed;
};
for (const way of ["attempted", "made", "raised"]) {
  const before = used();
  for (let i = 0; i < 2000; i++) new Request()[way]();
  assert.ok(used() - before < 10e6, `${way} retains ${used() - before} bytes`);
}

configure({ capacity: 10 });
const before = used();
for (let i = 0; i < 5000; i++) new Request().raised();
assert.ok(used() - before < 1e6, `the history takes ${used() - before} bytes`);
