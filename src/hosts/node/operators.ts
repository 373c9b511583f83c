// `node --import snan/operators`: compiles the markers as code loads.
import { hookModules, isLoaderThread } from "./loading/install.js";

if (!isLoaderThread()) {
  // Compiling moves columns, and a map puts them back in stacks.
  process.setSourceMapsEnabled(true);
  hookModules(undefined);
}
