import { expect, test } from 'vitest';
import { LIVE_STUDY, writeFutures } from '../support/futures-files';
import { scratch } from '../support/scratch';

const refused = (message) => ({ status: 2, stderr: `error: ${message}\n` });

test('a study is faulted by its paths, in the numbers that its file holds', () => {
  const place = scratch();
  place.write('range.json', '{"covariance": {"shrinkage": 50}, "rebalance": "hourly"}');
  place.write('market.json', '{"costs": {"markets": {"NOPE": 1}}}');
  expect(place.ballast('run', 'range.json')).toMatchObject(
    refused(
      'covariance.shrinkage: Enter a number from 0 to 1.\nrebalance: Choose one of "daily", "weekly", "monthly".',
    ),
  );
  expect(place.ballast('run', 'market.json', '--synthetic').stderr).toMatch(
    /^error: costs\.markets: "NOPE" is not among/,
  );
  expect(place.ballast('run', '--preset', 'steady').stderr).toContain(
    '(ballast import PATH, or --synthetic).',
  );
});

test("an import's question names its flag in a refusal, a preview, a warning and JSON", () => {
  const place = scratch();
  place.write('files/gold.csv', 'date,close\n03/04/2021,100\n04/05/2021,101\n');
  place.write('files/silver.csv', 'date,close\n2021-03-15,25\n2021-03-16,26\n');
  const command = ['import', 'files', '--as', 'prices'];
  const question =
    'Dates such as "03/04/2021" can be read day first or month first. Say which (--date-order dmy or mdy).';
  expect(place.ballast(...command)).toMatchObject(
    refused(
      `gold.csv: ${question}\nNothing was imported. Fix those files, or import the other 1 without them (--skip-bad).`,
    ),
  );
  expect(place.ballast(...command, '--preview').stdout).toContain(`gold.csv: ${question}`);
  expect(place.json(...command, '--preview')[0].fault).toEqual({
    message: question,
    asks: 'dateOrder',
  });
  const { stdout, stderr } = place.ballast(...command, '--skip-bad', '--json');
  expect(JSON.parse(stdout).skipped).toEqual([`gold.csv: ${question}`]);
  expect(stderr).toContain(`warning: Skipped gold.csv: ${question}`);
});

test('each blocker names its own flag once, and none when a handler is asked', async () => {
  const place = scratch();
  await place.import([writeFutures(place, '2017-12-29')]);
  const { id } = await place.call('runs.create', LIVE_STUDY);
  await place.call('portfolios.adopt', {
    name: 'main',
    run: id,
    model: 'ipo',
    account: { nav: 2e7 },
  });
  const date = '2018-01-10';
  const plain = (
    await place.call('orders.plan', { from: { portfolio: 'main' }, date })
  ).findings.filter(({ severity }) => severity === 'blocker');
  const flags = [
    '--positions FILE or --flat',
    '--allow-stale',
    '--fx CAD=RATE, or --freeze CANOLA',
  ];
  expect(plain.map(({ remedies }) => remedies)).toEqual([
    [{ kind: 'positions' }],
    [{ kind: 'allowStale' }],
    [
      { kind: 'rate', currency: 'CAD' },
      { kind: 'freeze', markets: ['CANOLA'] },
    ],
  ]);
  const worded = plain.map(({ message }, index) => `${message.slice(0, -1)} (${flags[index]}).`);
  const status = ['portfolio', 'status', 'main', '--date', date];
  expect(place.json(...status).blockers).toEqual([
    { code: 'unknown-positions', message: worded[0] },
    { code: 'stale', message: worded[1], lift: { kind: 'stale' } },
    { code: 'unsized', message: worded[2] },
  ]);
  expect(place.ballast(...status, '--check').stderr).toContain(`error: ${worded.join('\n')}\n`);
  expect(place.ballast('orders', '--portfolio', 'main', '--date', date)).toMatchObject(
    refused([...worded, 'No orders were written.'].join('\n')),
  );
});

test("a sweep's refused cell keeps its paths", () => {
  const place = scratch();
  place.write('study.json', '{"synthetic": true, "costs": {"markets": {"NOPE": 1}}}');
  expect(place.ballast('sweep', 'study.json', '--vary', 'riskAversion=10').stderr).toMatch(
    /No cell of the sweep could run\.\ncosts\.markets: "NOPE"/,
  );
});
