import { randomNormal } from 'd3-random';
import { uniformFloat64 } from 'pure-rand/distribution/uniformFloat64';
import { xoroshiro128plus } from 'pure-rand/generator/xoroshiro128plus';

export interface Random {
  /** In [0, 1). */
  uniform: () => number;
  /** A whole number in [0, count). */
  below: (count: number) => number;
  normal: () => number;
}

export function seededRandom(seed: number): Random {
  const generator = xoroshiro128plus(seed);
  // Small seeds start from nearly equal states, which a jump of 2^64 steps pulls apart.
  generator.jump();
  const uniform = () => uniformFloat64(generator);
  return {
    uniform,
    // The bias is under count / 2^32, and an exact draw takes several times as long.
    below: (count) => Math.floor(((generator.next() >>> 0) / 2 ** 32) * count),
    normal: randomNormal.source(uniform)(),
  };
}
