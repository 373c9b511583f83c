// The literals `NaN` and `Number.NaN`.

import { registry } from "../../../core/registry/registry.js";
import type { Location } from "../../../rewrite/locator.js";
import { countBirths, recordBirth } from "../sites/births.js";
import { state } from "../state.js";
import type { Files, Handler } from "./handler.js";
import { siteOf } from "./steps.js";

/** A literal gives the same NaN each time, so a hot loop stays cheap and pushes nothing out of the registry. */
export function literalHandler(at: Location, text: string, files: Files): Handler {
  const site = siteOf(text, at, files, { source: text, isConstant: true });
  const cell = new Float64Array(1);
  return ([value], boundary) => {
    if (value === value || state.throwsAtBirth) return value;
    if (cell[0] === 0) {
      recordBirth(site, [], boundary);
      cell.set(registry().core.float);
    } else {
      countBirths(site, 1);
    }
    return cell[0];
  };
}
