// Learns from what a thread loads that it runs tests, and then which test is running.

import { host } from "../../../trace/runtime/host.js";
import { observe } from "../../../trace/runtime/intercept.js";
import { withSlashes } from "../../shared/tools.js";
import { loadsNodeTest, showsTestRun } from "./files.js";
import { Outcomes } from "./outcomes.js";
import { Owners } from "./owners.js";
import { isVitestWorker, Runners } from "./runners.js";

const MOCHA = /\/node_modules\/mocha\/lib\/mocha\.c?js$/;

export class TestWatch {
  readonly #runners = new Runners();
  readonly #outcomes = new Outcomes(this.#runners);
  #owners: Owners | undefined;
  /** The newest realm, until a runner's state is found in it. */
  #realm: WeakRef<object> | undefined;

  constructor(private readonly root: string) {}

  /** Following promises slows them, so it waits until there are names to be had. */
  follow(): Owners {
    if (this.#owners) return this.#owners;
    const owners = new Owners(this.#runners, () => this.#outcomes.settle());
    this.#owners = owners;
    host.runsTests = true;
    host.currentTest = () => {
      const test = owners.current();
      return test && this.#runners.nameOf(test);
    };
    host.followTest = (site) => {
      const test = owners.current();
      const isRunning = test !== undefined && this.#runners.nameOf(test) !== undefined;
      if (isRunning) this.#outcomes.add(test, site);
      return isRunning;
    };
    process.on("exit", () => this.#outcomes.settle(true));
    return owners;
  }

  entered(global: object): void {
    this.#realm = new WeakRef(global);
  }

  /** Before the file runs. */
  loading(file: string, code: string): void {
    host.runsTests ||= showsTestRun(file, this.root);
    if (!this.#owners && (loadsNodeTest(file, code) || isVitestWorker(globalThis))) this.follow();
    const realm = host.runsTests && this.#realm?.deref();
    if (!realm || !this.#runners.lookIn(realm)) return;
    this.#realm = undefined;
    this.follow();
  }

  /** After a CommonJS file has run. Mocha tells a test's context of the test just before it calls it. */
  loaded(file: string, module: { exports?: { Context?: { prototype: object } } }): void {
    const context = MOCHA.test(withSlashes(file)) && module.exports?.Context?.prototype;
    if (!context) return;
    observe(context, ["runnable"], (_self, [runnable]) => {
      if (typeof runnable !== "object" || runnable === null) return;
      this.#runners.runnable = runnable;
      this.#outcomes.settle();
      this.follow().claim(runnable);
    });
  }
}
