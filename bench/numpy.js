// Times NumPy, for the suites that have it as a peer.
import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

/** Seconds for each named case of numpy-kernels.py, or for all of them. Without NumPy, there are none. */
export function timeNumPy(type, length, ...names) {
  // These hold OpenBLAS to an old kernel, which would flatter us.
  const { OPENBLAS_CORETYPE, OPENBLAS_L2_SIZE, ...env } = process.env;
  const script = fileURLToPath(new URL("numpy-kernels.py", import.meta.url));
  const { status, stdout } = spawnSync("/usr/bin/python3", [script, type, length, ...names], {
    encoding: "utf8",
    env,
  });
  return status === 0 ? JSON.parse(stdout) : {};
}
