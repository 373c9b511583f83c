// Makes the exception of a value that stands for several failures.
import type { Failure } from "../carriers/convert.js";
import type { Payload } from "../carriers/slots.js";
import { type DeferredException, defineComputed, setStack } from "../exceptions/exception.js";
import {
  exactException,
  kindOnlyException,
  payloadException,
  sources,
  type Use,
} from "../exceptions/resolve.js";
import type { Kind } from "../registry/occurrence.js";

export function exceptionOfFailure(failure: Failure, use: Use): DeferredException {
  return "bits" in failure ? payloadException(failure, use) : exactException(failure, use);
}

export function collectedException(
  failure: Failure,
  kind: Kind,
  { listed: [first, ...rest], hasMore }: { listed: readonly Failure[]; hasMore: boolean },
  use: Use,
): DeferredException {
  // Where the list is gone, only the value's own payload can say why.
  const isKindOnly = "bits" in failure && kind.members?.[0];
  const exception = isKindOnly
    ? kindOnlyException(kind, failure as Payload, use)
    : exceptionOfFailure(first, use);
  sources.set(exception, failure);
  let others: DeferredException[] | undefined;
  defineComputed(exception, "others", () => {
    others ??= rest.map((other) => exceptionOfFailure(other, {}));
    return others;
  });
  if (hasMore) defineComputed(exception, "hasMore", () => true);
  const count = `${hasMore ? "over " : ""}${rest.length} more`;
  if (rest.length > 0)
    setStack(exception, `${exception.stack}\n  Behind this result: ${count}, in the error's \`others\``);
  return exception;
}
