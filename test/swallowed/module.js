// A module that reads an f32 array in place: `peak` swallows a NaN, and `total` passes it on.
import { assemble } from "../support/wat.js";

export const moduleBytes = assemble(`(module
  (memory (export "memory") 1)
  (func (export "peak") (param $at i32) (result f32)
    (select (f32.load (local.get $at)) (f32.load offset=4 (local.get $at))
      (f32.gt (f32.load (local.get $at)) (f32.load offset=4 (local.get $at)))))
  (func (export "total") (param $at i32)
    (f32.store (local.get $at) (f32.add (f32.load (local.get $at)) (f32.load offset=4 (local.get $at)))))
  (func (export "positive") (param f64) (result i32) (f64.gt (local.get 0) (f64.const 0))))`);
