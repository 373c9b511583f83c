// Apart from the preload, which an old Node could not parse with `import()` in it.
export = (): Promise<unknown> => import("../join-run.js");
