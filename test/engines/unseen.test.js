import { describe } from "vitest";
import { unseenCases } from "../hosts/node/unseen/unseen-cases.js";
import { installTools, NODE_22 } from "../support/tools.js";
import { engineBinary, installEngines } from "./binaries.js";

installEngines();
installTools();

describe("Node 22", () => unseenCases(NODE_22));
describe("the newest Node", () => unseenCases(engineBinary("node")));
