// Every generated case comes from this one seed. A property that fails prints it.
import fc from "fast-check";

const given = process.env.SNAN_SEED || "754";
if (!/^-?\d{1,15}$/.test(given))
  throw new Error(`SNAN_SEED must be an integer, not ${JSON.stringify(given)}`);

fc.configureGlobal({ seed: Number(given), numRuns: 300 });
