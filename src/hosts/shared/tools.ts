// Tells the test runners and compilers, whose own NaNs are not the user's, from the program that they run.
import { sep } from "node:path";

const TOOL =
  /\/node_modules\/(?:@(?:jest|vitest)\/[^/]+|jest(?:-[^/]+)?|(?:babel|ts)-jest|expect|pretty-format|vitest|vite|vite-node|chai|mocha|tsx|ts-node|c8|nyc|playwright(?:-core)?|@playwright\/test|cypress|npm|pnpm|yarn|corepack|@babel\/register)\//;
/** Yarn's own code, which it keeps in the project. */
const YARN = /\/\.pnp\.(?:c?js|loader\.mjs)$|\/\.yarn\/(?:releases|plugins|sdks)\//;
const BROWSER_DRIVER =
  /\/node_modules\/(?:playwright-core|puppeteer-core|cypress|webdriverio|selenium-webdriver|testcafe|karma|@vitest\/browser)\//;
/** Its build tools are many times the size of an app, and its server revives NaNs as literals. */
const NEXT = /\/node_modules\/(?:next|@next)\//;
/** Only here is it seen that a number in a component became text. */
const NEXTS_REACT = /\/compiled\/react-dom[\w-]*\/cjs\/react-dom-client\./;
/** Tools load these by path, having looked for the project's own copy. */
const PLUG_IN =
  /\/node_modules\/(?:typescript|esbuild|@babel\/(?!runtime)[^/]+|babel-(?:plugin|preset)-[^/]+)$/;
const PACKAGE = /^.*\/node_modules\/(?:@[^/]+\/)?[^/]+(?=\/)/;
const NAMES_A_PACKAGE = /^(?![./\\]|[A-Za-z]+:)/;

export const withSlashes = (path: string): string => (sep === "/" ? path : path.replaceAll(sep, "/"));

/** Whether a path or `file:` URL is inside an installed test runner, compiler or package manager. */
export function isToolFile(path: string): boolean {
  const file = withSlashes(path);
  return TOOL.test(file) || YARN.test(file);
}

export function drivesBrowser(file: string): boolean {
  return BROWSER_DRIVER.test(withSlashes(file));
}

/** Next's own code, which is left untraced. */
export function isNextsOwn(path: string): boolean {
  const file = withSlashes(path);
  return NEXT.test(file) && !NEXTS_REACT.test(file);
}

export function packageOf(file: string): string | undefined {
  return withSlashes(file).match(PACKAGE)?.[0];
}

/** Learns, from who imports what, which packages the tools load only for themselves. */
export class ToolDependencies {
  readonly #isToolsOnly = new Map<string, boolean>();
  readonly #skipped = new Set<string>();

  /** `onShared` hears of a package that the program asks for after a tool has loaded it untraced. */
  constructor(private readonly onShared: (folder: string) => void) {}

  #belongsToTool(file: string): boolean {
    return isToolFile(file) || this.#isToolsOnly.get(packageOf(file) ?? "") === true;
  }

  resolved(specifier: string, importer: string, file: string): void {
    const folder = packageOf(file);
    if (folder === undefined || folder === packageOf(importer) || isToolFile(file)) return;
    if (this.#belongsToTool(importer)) {
      const isForItself = NAMES_A_PACKAGE.test(specifier) || PLUG_IN.test(folder);
      if (isForItself && !this.#isToolsOnly.has(folder)) this.#isToolsOnly.set(folder, true);
      // Vitest imports a test's packages for it, by URL.
      if (isForItself || !specifier.startsWith("file:")) return;
    }
    this.#isToolsOnly.set(folder, false);
    if (this.#skipped.has(folder)) this.onShared(folder);
  }

  /** Asked as the file loads. */
  skips(file: string): boolean {
    const folder = packageOf(file);
    if (folder === undefined || !this.#isToolsOnly.get(folder)) return false;
    this.#skipped.add(folder);
    return true;
  }
}
