// Importing this traces a thread of a run that another one reports on.
import { state } from "../../trace/runtime/state.js";
import { enclosingSettings } from "./processes/settings.js";
import { traceThread } from "./trace-thread.js";

const settings = enclosingSettings();
if (settings && !state.listener) traceThread(settings).signIn();
