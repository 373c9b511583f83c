// Looking inside a proxy runs the program's code. Where the platform cannot tell one, each is noted as it is made.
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
