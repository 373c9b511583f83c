import fc from "fast-check";

fc.configureGlobal({ seed: 754, numRuns: 300 });
