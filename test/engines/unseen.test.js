import { describe } from "vitest";
import { installTools, NODE_22 } from "../support/tools.js";
import { unseenCases } from "../trace/unseen-cases.js";
import { engineBinary, installEngines } from "./binaries.js";

installEngines();
installTools();

describe("Node 22", () => unseenCases(NODE_22));
describe("the newest Node", () => unseenCases(engineBinary("node")));
