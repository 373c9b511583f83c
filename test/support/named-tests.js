// A suite that runs under every test runner, and the names that each of its lines' NaNs must get.
import { traceRun } from "./trace.js";

export const SUITE = `const zero = Number("0"), wait = (ms) => new Promise((done) => setTimeout(done, ms));
let release; const released = new Promise((done) => { release = done; });
const shared = () => zero / zero;
describe("outer", () => { describe("inner", () => {
  it("sync", () => { String(zero / zero); shared(); });
  it("leaves work behind", () => { (async () => { await released; await wait(1); String(zero / zero); })(); });
  it("async", async () => { release(); await wait(50); String(zero / zero); String(shared()); });
}); });
`;

const [SYNC, ASYNC] = ["outer > inner > sync", "outer > inner > async"];
export const NAMES = { 3: [ASYNC, SYNC], 5: [SYNC], 6: [], 7: [ASYNC] };

export function namesByLine(args, options) {
  const { status, origins, stdout, stderr } = traceRun(args, options);
  if (status !== 0) throw new Error(stdout + stderr);
  const divisions = origins.filter(({ operation }) => operation === "/");
  return Object.fromEntries(divisions.map(({ line, tests }) => [line, tests ?? []]));
}
