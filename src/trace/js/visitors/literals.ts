// Rewrites the literals `NaN` and `Number.NaN`, so that the runtime can tag each with its site.
import type { AnyNode } from "acorn";
import { isUsersFile } from "../../model/owners.js";
import { capture, type Tracing } from "../tracing.js";

const MAX_PARAMETERS = 4;

/** A package's literal is only where it gave up, so what its function was given tells more. */
function parametersAround(node: AnyNode, { ancestors, locator, scopes }: Tracing): string[] {
  const scope = isUsersFile(locator.fileAt(0)) ? undefined : ancestors.findLast((one) => "params" in one);
  if (!scope || node.start < scope.body.start) return [];
  const names = scope.params.flatMap((parameter) => (parameter.type === "Identifier" ? parameter.name : []));
  return names.filter((name) => scopes.bindingOf(name)?.scope === scope).slice(0, MAX_PARAMETERS);
}

export function literalNaN(node: AnyNode, tracing: Tracing, text: string): true {
  tracing.withTemporaries(node, (temporaries) => {
    const parameters = parametersAround(node, tracing);
    const values = [...parameters, capture(tracing, node, temporaries.take())];
    const call = tracing.call(["literal", tracing.locator.locate(node.start), text, parameters], values);
    tracing.edits.wrap(node, "(", `,${call})`);
  });
  return true;
}
