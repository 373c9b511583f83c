// Start-up goes on without an optional component. Only code that uses it fails, and learns why.
import { defineException, isException } from "snan";

const NotConfigured = defineException(
  "NotConfigured",
  ({ component, setting }) => `${component} needs ${setting}`,
);

function createMailer(settings) {
  if (!settings.smtpHost) return NotConfigured.deferObject({ component: "the mailer", setting: "smtpHost" });
  return { send: (text) => console.log(`sent through ${settings.smtpHost}: ${text}`) };
}

function createReports(mailer) {
  const render = () => "3 orders today";
  return { render, email: () => mailer.send(render()) };
}

const mailer = createMailer({});
const reports = createReports(mailer);
console.log("Started. Mail is", isException(mailer) ? "off:" : "on:", mailer);
console.log("Report:", reports.render());

try {
  reports.email();
} catch (error) {
  console.log(error.stack);
}
