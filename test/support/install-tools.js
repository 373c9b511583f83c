// Installs the heavy tools before any test file starts, since two files would otherwise install them at once.
import { installEngines } from "../engines/binaries.js";
import { olderNodes } from "./nodes.js";
import { installTools } from "./tools.js";

export default function install() {
  installEngines();
  installTools();
  olderNodes();
}
