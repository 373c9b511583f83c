// A blocked SIMD matrix product, as in a neural network's kernel: two rows by eight columns at a time.
import { assemble } from "../test/support/wat.js";

const SIZE = 128;
const [ROW, MATRIX] = [4 * SIZE, 4 * SIZE * SIZE];
const CELLS = [0, 1].flatMap((row) => [0, 1].map((half) => ({ sum: `$sum${row}${half}`, row, half })));
const each = (text) => CELLS.map(text).join("\n");
const advance = (name, step) => `(local.tee ${name} (i32.add (local.get ${name}) (i32.const ${step})))`;
const repeat = (name, step, limit, body) => `(local.set ${name} (i32.const 0))
  (loop ${body} (br_if 0 (i32.lt_u ${advance(name, step)} (i32.const ${limit}))))`;

const inner = `
  (local.set $a0 (v128.load32_splat (i32.add (local.get $i) (local.get $k))))
  (local.set $a1 (v128.load32_splat offset=${ROW} (i32.add (local.get $i) (local.get $k))))
  (local.set $b0 (v128.load offset=${MATRIX} (local.get $b)))
  (local.set $b1 (v128.load offset=${MATRIX + 16} (local.get $b)))
  ${each(({ sum, row, half }) => `(local.set ${sum} (f32x4.add (f32x4.mul (local.get $a${row}) (local.get $b${half})) (local.get ${sum})))`)}
  (drop ${advance("$b", ROW)})`;
const block = `
  ${each(({ sum }) => `(local.set ${sum} (v128.const i64x2 0 0))`)}
  (local.set $b (local.get $j))
  ${repeat("$k", 4, ROW, inner)}
  ${each(({ sum, row, half }) => `(v128.store offset=${2 * MATRIX + row * ROW + 16 * half} (i32.add (local.get $i) (local.get $j)) (local.get ${sum}))`)}`;

/** Its memory holds the two factors and then the product. `fillTagged` makes the factors of `sqrt(-1)`. */
export const bytes = assemble(`(module (memory (export "memory") 3)
  (func (export "multiply") (local $i i32) (local $j i32) (local $k i32) (local $b i32)
    (local $a0 v128) (local $a1 v128) (local $b0 v128) (local $b1 v128) ${each(({ sum }) => `(local ${sum} v128)`)}
    ${repeat("$i", 2 * ROW, MATRIX, repeat("$j", 32, ROW, block))})
  (func (export "fillTagged") (local $i i32)
    ${repeat("$i", 16, 2 * MATRIX, "(v128.store (local.get $i) (f32x4.sqrt (v128.const f32x4 -1 -1 -1 -1)))")}))`);
