// Each program in leads/ runs a small project under the tracer, and checks what the report leads with.
import { testPrograms } from "../support/programs.js";

testPrograms(new URL("leads/", import.meta.url));
