// Start-up goes on without the components that cannot start. Only code that uses one fails, and learns why.
import { DeferredException, defineException, isException } from "snan";

const NotConfigured = defineException(
  "NotConfigured",
  ({ component, setting }) => `${component} needs the setting ${setting}`,
);
const Unavailable = defineException("Unavailable", ({ component, need }) => `${component} needs ${need}`);
const Cycle = defineException("Cycle", ({ path }) => path.join(" -> "));

const settings = {};

async function createMailer() {
  if (settings.smtpHost) return { send: (text) => console.log(`sent through ${settings.smtpHost}: ${text}`) };
  // Without `awaitable`, returning it from an async function would be a use, and raise.
  return NotConfigured.deferObject({ component: "mailer", setting: "smtpHost" }, { awaitable: true });
}

const components = {
  mailer: { needs: [], create: createMailer },
  reports: { needs: [], create: async () => ({ render: () => "3 orders today" }) },
  alerts: { needs: ["mailer"], create: async (mailer) => ({ notify: (text) => mailer.send(text) }) },
  digest: {
    needs: ["reports", "alerts"],
    create: async (reports, alerts) => ({ send: () => alerts.notify(reports.render()) }),
  },
  ledger: { needs: ["audit"], create: async (audit) => ({ post: (entry) => audit.record(entry) }) },
  audit: { needs: ["ledger"], create: async (ledger) => ({ record: (entry) => console.log(ledger, entry) }) },
};

const app = {};

async function start(component, waiting = []) {
  const path = [...waiting, component];
  if (waiting.includes(component)) return Cycle.deferObject({ path }, { awaitable: true });
  app[component] ??= await build(component, path);
  return app[component];
}

async function build(component, path) {
  const { needs, create } = components[component];
  const parts = [];
  for (const need of needs) {
    const part = await start(need, path);
    if (isException(part))
      return Unavailable.deferObject({ component, need }, { cause: part, awaitable: true });
    parts.push(part);
  }
  return create(...parts);
}

function explain(use) {
  try {
    use();
  } catch (error) {
    if (!(error instanceof DeferredException)) throw error;
    for (let link = error; link; link = link.cause) {
      console.log(`${link === error ? "" : "  because "}${link.name}: ${link.message}`);
      if (!link.cause) console.log(link.origin.split("\n")[0]);
    }
  }
}

for (const component of Object.keys(components)) await start(component);
const off = Object.keys(app).filter((component) => isException(app[component]));
console.log("Started without:", off.join(", "));
console.log("Report:", app.reports.render());
explain(() => app.digest.send());
explain(() => app.ledger.post("refund"));
