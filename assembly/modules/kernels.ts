// The module behind `snan/array`. Every count is a multiple of 32, and every address is the host's choice.
import { map } from "../kernels/map";
import { mark } from "../kernels/mark";
import { reduce, scan } from "../kernels/reduce";

export function scan64(a: usize, count: usize): i32 {
  return scan<f64>(a, count);
}

export function mark64(a: usize, count: usize, marks: usize): void {
  mark<f64>(a, count, marks);
}

export function reduce64(reduction: i32, lanes: usize, a: usize, b: usize, count: usize): void {
  reduce<f64>(reduction, lanes, a, b, count);
}

export function map64(
  operation: i32,
  scalarPlace: i32,
  a: usize,
  b: usize,
  k: f64,
  last: f64,
  out: usize,
  count: usize,
): usize {
  return map<f64>(operation, scalarPlace, a, b, k, last, out, count);
}

export function scan32(a: usize, count: usize): i32 {
  return scan<f32>(a, count);
}

export function mark32(a: usize, count: usize, marks: usize): void {
  mark<f32>(a, count, marks);
}

export function reduce32(reduction: i32, lanes: usize, a: usize, b: usize, count: usize): void {
  reduce<f32>(reduction, lanes, a, b, count);
}

export function map32(
  operation: i32,
  scalarPlace: i32,
  a: usize,
  b: usize,
  k: f64,
  last: f64,
  out: usize,
  count: usize,
): usize {
  return map<f32>(operation, scalarPlace, a, b, k, last, out, count);
}
