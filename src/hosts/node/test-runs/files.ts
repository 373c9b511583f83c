// Tells whether loading a file shows that a thread runs tests.
import { isAbsolute, relative } from "node:path";
import { packageOf, withSlashes } from "../../shared/tools.js";

/** Node has no one hook that hears of a built-in module, however it is loaded. */
const LOADS_NODE_TEST =
  /^(?![ \t]*(?:\/\/|\*)).*(?:\bfrom|\b(?:require|import)\w*\s*\()\s*["']node:test["']/m;

const RUNNER =
  /\/node_modules\/(?:jest-(?:circus|jasmine2|runner)|vitest|@vitest\/runner|mocha|tape|uvu(?!\/(?:assert|diff)\/)|ava|jasmine(?:-core)?|tap|libtap|@tapjs\/core|qunit(?:js)?|@hapi\/lab|@japa\/runner|zora|brittle)\//;
const TEST_PATH = /(?:^|\/)(?:tests?|__tests__|spec)\/|(?:^|[/._-])(?:test|spec)\.[cm]?[jt]sx?$/;
const NOT_OWN = /(?:^|\/)node_modules\/|^\.\.\//;

export function loadsNodeTest(file: string, code: string): boolean {
  return !packageOf(file) && code.includes("node:test") && LOADS_NODE_TEST.test(code);
}

/** A test of the user's, by the usual names. The folders above `root` say nothing. */
export function isTestPath(file: string, root: string): boolean {
  const path = isAbsolute(file) ? withSlashes(relative(root, file)) : "";
  return TEST_PATH.test(path) && !NOT_OWN.test(path);
}

export function showsTestRun(file: string, root: string): boolean {
  return RUNNER.test(withSlashes(file)) || isTestPath(file, root);
}
