// Records a birth when the literal `NaN` or `Number.NaN` runs, and gives the program a tagged NaN for it.

import { describe } from "../../../core/engine/describe.js";
import { isObject } from "../../../core/engine/values.js";
import { registry } from "../../../core/registry/registry.js";
import type { Location } from "../../../rewrite/locator.js";
import { placeText } from "../../model/records.js";
import { host } from "../host.js";
import { countBirths, recordBirth, tracedSiteOf, wantsDetail } from "../sites/births.js";
import type { Files, Handler } from "./handler.js";
import { siteOf } from "./steps.js";

function valueText(value: unknown): string {
  const site = value === value ? undefined : tracedSiteOf(value as number);
  return site
    ? `the NaN from ${site.traits.source ?? site.place.operation} at ${placeText(site.place)}`
    : describe(value);
}

function noteOn(parameters: readonly string[], values: readonly unknown[]): string | undefined {
  const plain = parameters.flatMap((name, i) =>
    isObject(values[i]) ? [] : `${name} is ${valueText(values[i])}`,
  );
  return plain.length > 0 ? `In that function, ${plain.join(", ")}` : undefined;
}

/**
 * The first NaNs of a literal each have their own stack. Later ones are all the same NaN, so a hot loop stays cheap and
 * pushes nothing out of the registry. The values are those of `parameters`, and last the literal's own.
 */
export function literalHandler(
  at: Location,
  text: string,
  files: Files,
  parameters: readonly string[] = [],
): Handler {
  const site = siteOf(text, at, files, { source: text, isConstant: true, form: "literal" });
  const later = new Float64Array(1);
  return (values, boundary) => {
    const value = values[values.length - 1];
    if (value === value || host.throwsAtBirth) return value;
    if (later[0] !== 0) {
      countBirths(site, 1);
      return later[0];
    }
    const isDetailed = wantsDetail(site);
    recordBirth(site, [], boundary, { note: noteOn(parameters, values) });
    const { float } = registry().core;
    if (!isDetailed) later.set(float);
    return float[0];
  };
}
