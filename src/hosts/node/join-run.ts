// Importing this traces a thread of a run that another one reports on.

import { host } from "../../trace/runtime/host.js";
import { enclosingSettings } from "./processes/settings.js";
import { traceThread } from "./trace-thread.js";

const settings = enclosingSettings();
if (settings && !host.listener) traceThread(settings).signIn();
