export { survey as default } from "../../../dist/esm/survey/survey.js";
