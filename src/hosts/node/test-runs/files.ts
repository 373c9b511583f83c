// Tells, whether loading a file shows that a thread runs tests.
import { isAbsolute, relative } from "node:path";
import { packageOf, withSlashes } from "../../shared/tools.js";

/** Node has no one hook that hears of a built-in module, however it is loaded. */
const LOADS_NODE_TEST =
  /^(?![ \t]*(?:\/\/|\*)).*(?:\bfrom|\b(?:require|import)\w*\s*\()\s*["']node:test["']/m;

const RUNNER =
  /\/node_modules\/(?:jest-(?:circus|jasmine2|runner)|vitest|@vitest\/runner|mocha|tape|uvu(?!\/(?:assert|diff)\/)|ava|jasmine(?:-core)?|tap|libtap|@tapjs\/core|qunit(?:js)?|@hapi\/lab|@japa\/runner|zora|brittle)\//;
const TEST_PATH = /(?:^|\/)(?:tests?|__tests__|spec)\/|(?:^|[/.])(?:test|spec)\.[cm]?[jt]sx?$/;
const NOT_OWN = /(?:^|\/)node_modules\/|^\.\.\//;

export function loadsNodeTest(file: string, code: string): boolean {
  return !packageOf(file) && code.includes("node:test") && LOADS_NODE_TEST.test(code);
}

/** A test runner's file, or a test of the user's. The folders above `root` say nothing. */
export function showsTestRun(file: string, root: string): boolean {
  if (RUNNER.test(withSlashes(file))) return true;
  if (!isAbsolute(file)) return false;
  const path = withSlashes(relative(root, file));
  return TEST_PATH.test(path) && !NOT_OWN.test(path);
}
