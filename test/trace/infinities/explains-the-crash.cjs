// The infinity explains the crash, so the unrelated NaN is no suspect.
exports.width = Number(process.env.NO_SUCH_SETTING); // NEVER SAYS Suspect: Number(
const widest = Math.max(...[]); // BORN
if (!Number.isFinite(widest)) throw new Error(`unsupported number: ${widest}`); // USED
