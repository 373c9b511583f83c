import { checked, defineException } from "snan";

const Missing = defineException("Missing", "no entry");
const produce = () => [Missing.deferObject()];
const consume = ([value]) => [checked.add(value, 1)];

consume(produce());
