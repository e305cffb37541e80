// The sum over days of s s', with s = X'vector. It is far larger than the processor's nearest cache,
// so the days wait until eight pairs can be added in one pass.

import { Features } from './features';
import { addDays, addProduct, allocatePairs, getPair, pairAt, setPair } from './lanes';

const DEPTH = 8;

export class OuterSum {
  /** A row a coefficient, and a column a waiting pair of days. */
  private scores: usize;
  private waiting: i32 = 0;
  private sums: usize = 0;

  constructor(private features: Features) {
    this.scores = allocatePairs(features.count * DEPTH);
  }

  /** `sums` is a packed triangle of doubles, the same one until the next `flush`. */
  add(sums: usize, vector: usize): void {
    const features = this.features;
    for (let c = 0; c < features.count; c++) {
      const score = f64x2.mul(features.valueOf(c), getPair(vector, features.ownerOf(c)));
      setPair(this.scores, c * DEPTH + this.waiting, score);
    }
    this.sums = sums;
    if (++this.waiting == DEPTH) this.flush();
  }

  flush(): void {
    if (this.waiting == 0) return;
    const count = this.features.count;
    const scores = this.scores;
    let sum = this.sums;
    for (let c = 0; c < count; c++) {
      const own = pairAt(scores, c * DEPTH);
      for (let k = this.waiting; k < DEPTH; k++) setPair(own, k, f64x2.splat(0));
      const s0 = v128.load(own);
      const s1 = v128.load(own, 16);
      const s2 = v128.load(own, 32);
      const s3 = v128.load(own, 48);
      const s4 = v128.load(own, 64);
      const s5 = v128.load(own, 80);
      const s6 = v128.load(own, 96);
      const s7 = v128.load(own, 112);
      for (let other = scores; other <= own; other += 16 * DEPTH, sum += 8) {
        let even = f64x2.mul(s0, v128.load(other));
        let odd = f64x2.mul(s1, v128.load(other, 16));
        even = addProduct(even, s2, v128.load(other, 32));
        odd = addProduct(odd, s3, v128.load(other, 48));
        even = addProduct(even, s4, v128.load(other, 64));
        odd = addProduct(odd, s5, v128.load(other, 80));
        even = addProduct(even, s6, v128.load(other, 96));
        odd = addProduct(odd, s7, v128.load(other, 112));
        addDays(sum, 0, f64x2.add(even, odd));
      }
    }
    this.waiting = 0;
  }
}
