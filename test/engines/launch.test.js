import { describe } from "vitest";
import { launchCases } from "../hosts/node/processes/launch-cases.js";
import { installTools, NODE_22 } from "../support/tools.js";
import { engineBinary, installEngines } from "./binaries.js";

installEngines();
installTools();

describe("Node 22", () => launchCases(NODE_22));
describe("the newest Node", () => launchCases(engineBinary("node")));
