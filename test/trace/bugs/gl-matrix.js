import { quat } from "gl-matrix";

const q = quat.setAxisAngle(quat.create(), [1, 0, 0], 0.3);
console.log(quat.getAngle(q, q));
