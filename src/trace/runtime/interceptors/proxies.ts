// Notes each proxy as it is made, where the platform cannot tell one from an ordinary object. The tracer must
// not look inside a proxy, since that runs the program's code.
import { intercept, intercepted } from "../intercept.js";
import { knowsNoProxy, state } from "../state.js";

export function noteProxies(): void {
  if (state.isProxy !== knowsNoProxy) return;
  const proxies = new WeakSet<object>();
  state.isProxy = (value) => proxies.has(value);
  const Native = Proxy;
  intercept(Native, "revocable", (method, self, args) => {
    const made = Reflect.apply(method, self, args) as { proxy: object };
    proxies.add(made.proxy);
    return made;
  });
  const noting = new Native(Native, {
    construct(_target, args): object {
      const proxy = new Native(args[0], args[1]);
      proxies.add(proxy);
      return proxy;
    },
  });
  intercepted.set(noting, Native);
  Reflect.set(globalThis, "Proxy", noting);
}
