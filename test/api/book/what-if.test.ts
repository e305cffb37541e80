// A list on other settings than the portfolio's is a preview, and nothing can be booked from it.

import { expect, test } from 'vitest';
import { routineAt, withAccount } from '../../support/account';

const LIST = 'orders --portfolio p --date 2024-03-11';

test.each([
  '--contract GC=MGC',
  '--max-contracts GC=4',
  '--max-volume 0.00001',
  '--max-open-interest 0.01',
])('a list with %s is a what-if until that is saved', async (flag) => {
  const desk = routineAt(await withAccount());
  expect(desk.run(`${LIST} ${flag}`).stderr).toContain('This is a what-if');
  expect(desk.refused('portfolio confirm p')).toContain('only a preview');
  desk.run(`portfolio set p ${flag}`);
  desk.run(`${LIST} ${flag}`);
  desk.run('portfolio confirm p');
});

test('a limit that only blocks leaves the list as it is, to be filled', async () => {
  const desk = routineAt(await withAccount());
  desk.run(`${LIST} --max-gross 4`);
  desk.run('portfolio confirm p');
});
