import { expect, test } from 'vitest';
import { whatLimitsCost } from '../../src-renderer/charts/frontier';

const curve = (name, ...points) => ({
  name,
  points: points.map(([x, netReturn]) => ({ x, netReturn })),
});

test('limits are priced between their points, at a volatility that most curves reach', () => {
  const [free, boxed, tight] = [
    curve('Limits: none', [0.12, 0.06], [0.04, 0.02]),
    curve('Limits: box', [0.06, 0.02], [0.1, 0.03]),
    curve('Limits: tight', [0.01, 0.01], [0.02, 0.01]),
  ];
  expect(whatLimitsCost([tight, boxed, free])).toMatch(
    /^At 8\.0% volatility, “none” did best, with 4\.00% .* “box” gave up 1\.50% a year\..*do not reach/,
  );
  expect(whatLimitsCost([tight, free])).toContain('do not overlap in volatility');
});
