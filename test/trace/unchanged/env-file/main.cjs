const { execFileSync, execSync } = require("node:child_process");

function start(flags, env = process.env) {
  execFileSync(process.execPath, [...flags, "child.cjs"], { stdio: "inherit", env });
}

start(["--env-file=settings.env"]);
start(["--env-file", "settings.env", "--env-file-if-exists", "later.env"]);
start(["--env-file=settings.env"], { NODE_OPTIONS: "--title=from-environment" });
execSync("node --env-file=settings.env child.cjs", { stdio: "inherit" });
