// Notes each proxy as it is made, where the platform cannot tell one from an ordinary object. The tracer must
// not look inside a proxy, since that runs the program's code.

import { host } from "../host.js";
import { interceptNew, observeResult } from "../intercept.js";

export function noteProxies(): void {
  if (host.isProxy) return;
  const proxies = new WeakSet<object>();
  host.isProxy = (value) => proxies.has(value);
  const Native = Proxy;
  observeResult(Native, "revocable", (made) => proxies.add((made as { proxy: object }).proxy));
  interceptNew(globalThis, "Proxy", (_construct, [target, handler]) => {
    const proxy = new Native(target as object, handler as object);
    proxies.add(proxy);
    return proxy;
  });
}
