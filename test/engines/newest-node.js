// Runs its arguments on the newest Node.
import { spawnSync } from "node:child_process";
import { engineBinary, installEngines } from "./binaries.js";

installEngines();
process.exitCode = spawnSync(engineBinary("node"), process.argv.slice(2), { stdio: "inherit" }).status ?? 1;
