import { testLoading } from "../../../support/loading.js";

testLoading(process.execPath);
