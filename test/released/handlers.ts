// Every route of the browser host that was ever released, and every handler, called through them.

import { encode } from '@msgpack/msgpack';
import { COSTED_STUDY, STUDY, TODAY } from './inputs';

const TEA = {
  id: 'TEA',
  name: 'Tea',
  sector: 'Softs',
  bloomberg: 'TE',
  exchange: 'NONE',
  ibSymbol: 'TEA',
  ibExchange: 'NONE',
  currency: 'USD',
  size: 1000,
  unit: 'kg',
  quoteScale: 1,
  typicalPrice: 3,
  cycle: 'HMUZ',
  deadline: { monthsBefore: 0, day: 1, weekdaysBefore: 2 },
  aliases: ['CHAI'],
};
const PERIOD = { from: '2016-06-01', to: '2017-06-30' };

async function routes(session) {
  const page = await session.visit('GET', `/${session.link.search}`);
  const [script] = /\/assets\/[\w.-]+\.js/.exec(page);
  session.aliases.set(script, '/assets/SCRIPT');
  await session.visit('GET', script, undefined, null);
  await session.visit('GET', '/', undefined, null);
  const request = encode({ id: 'one', method: 'runs.list', input: {} });
  await session.visit('POST', '/call', request);
  await session.visit('POST', '/call', request, null);
  await session.visit('POST', '/cancel?id=one');
  await session.visit('POST', '/elsewhere');
}

async function data(session) {
  const call = session.call.bind(session);
  await call('workspace.describe');
  await call('no.such');
  const address = await session.publish(session.path('futures'));
  const { tokens } = await call('sources.download', { address });
  tokens.forEach((token, index) => session.aliases.set(token, `DOWNLOAD ${index + 1}`));
  await call('imports.run', { tokens });
  await call('sources.release', { tokens });

  const [prices, signal, bad] = [
    await session.upload('prices.csv'),
    await session.upload('signal.csv'),
    await session.upload('bad.csv'),
  ];
  await call('sources.upload', {
    name: 'prices.csv',
    token: prices,
    bytes: new TextEncoder().encode('2021-03-05,104\n'),
  });
  const selection = {
    tokens: [prices, signal, bad],
    options: { as: 'prices' },
    optionsByToken: { [signal]: { as: 'feature:signal' } },
  };
  await call('imports.preview', selection);
  await call('imports.run', selection);
  await call('imports.run', { ...selection, skipBad: true });
  const restated = {
    tokens: [await session.upload('restated.csv')],
    options: { as: 'prices', restate: true },
  };
  await call('imports.preview', restated);
  await call('imports.run', restated);
  await call('imports.undo');
  await session.run('import futures');
  await call('imports.reread', { skipBad: true });
  await call('imports.status');
  await call('imports.forgetFolder', { path: 'futures' });

  await call('markets.edit', {
    symbol: 'TIN',
    rename: 'PEWTER',
    catalogueId: null,
    sector: 'Alloys',
    quoteScale: 1,
    rollRule: { candidates: 2, followLiquidity: false, weekdaysEarly: 1 },
  });
  await call('markets.list', { synthetic: false });
  await call('markets.series', { symbol: 'SYN_CL', synthetic: true });
  await call('markets.export', { symbol: 'CORN', synthetic: false, format: 'json' });
  await call('markets.delete', { symbol: 'PEWTER' });
  const quote = { symbol: 'CORN', date: TODAY, contract: 201712 };
  await call('quotes.correct', { ...quote, close: 400 });
  await call('quotes.near', { symbol: 'CORN', date: TODAY });
  await call('quotes.restore', quote);
  await call('catalogue.save', TEA);
  await call('catalogue.list');
  await call('catalogue.reset', { id: 'TEA' });
  await call('universes.save', { name: 'Crops', markets: ['CORN', 'CANOLA'] });
  await call('universes.list');
  await call('features.list');
  await call('features.delete', { name: 'signal' });
}

async function research(session) {
  const call = session.call.bind(session);
  await call('studies.presets');
  await call('studies.read', { name: 'study.json', bytes: new TextEncoder().encode('{}') });
  await call('studies.parse', STUDY);
  await call('studies.parse', { riskAversion: -1 });
  await call('studies.check', STUDY);
  await call('studies.check', { ...STUDY, constraints: { net: 1, box: 0.1 } });
  await call('studies.preview', STUDY);
  await call('studies.sweep', {
    study: STUDY,
    axes: [{ path: 'constraints.net', values: [null, 0, 1] }],
  });
  await call('studies.calibrate', { study: STUDY, model: 'ipo', volatility: 0.01 });
  await call('runs.create', STUDY);
  await call('runs.paperLimits', STUDY);
  await call('runs.list');
  for (const method of ['result', 'open', 'diagnose', 'regress'])
    await call(`runs.${method}`, { id: 1 });
  await call('runs.result', { id: 99 });
  await call('runs.coefficients', { id: 1, fold: 0, bootstrap: 10 });
  await call('runs.compare', { ids: [1, 2], equalVolatility: true });
  await call('runs.delete', { id: 4 });
  await call('pins.set', { ids: [2, 1] });
  await call('pins.list');
  await call('exports.weights', { id: 1, model: 'ipo', date: '2017-01-03', format: 'xlsx' });
  await call('exports.weights', { id: 1, model: 'ipo', history: true });
  await call('exports.table', {
    title: 'Chart',
    synthetic: true,
    columns: ['name', 'value'],
    rows: [
      ['a', 1],
      ['b', null],
    ],
  });
  await call('exports.report', { ids: [1] });
  await call('exports.workbook', { id: 1 });
  await call('lab.simulate', {
    name: 'covariance-error',
    quick: true,
    seed: 2,
    trials: 2,
    window: [50],
    rho: [0],
    signalToNoise: [0.01],
  });
  await call('lab.paper', { synthetic: false, paperEnd: true });
}

async function trading(session) {
  const call = session.call.bind(session);
  const account = { nav: 2e7, fx: { CAD: 0.75 } };
  const [name, from] = ['main', { portfolio: 'main' }];
  await call('portfolios.adopt', { name, run: 1, model: 'ipo', account });
  await call('portfolios.setAccount', {
    name,
    account: {
      ...account,
      currency: 'USD',
      orderType: 'MOC',
      band: 0.0001,
      preTrade: { weight: 0.6, gross: 4, order: 0.6 },
      pins: { CORN: 201712 },
      template: 'Side,Lots\n{action},{quantity}\n',
    },
  });
  await call('portfolios.setPositions', { name, positions: await session.upload('held.csv') });
  await call('portfolios.list');
  await call('orders.plan', { from, date: '2017-11-27' });
  const positions = [{ market: 'CORN', contract: 201712, quantity: 3 }];
  await call('portfolios.setPositions', { name, positions });
  await call('portfolios.get', { name });
  await call('portfolios.refit', { name, approve: false, date: TODAY });
  const permissions = { allowStale: true, overrides: ['gross'], dormant: { CORN: 'close' } };
  const once = { from: { run: 1, model: 'ipo' }, account, positions, permissions, date: TODAY };
  await call('orders.plan', once);
  const { exportId } = await call('orders.export', { ...once, layout: 'list', format: 'json' });
  await call('orders.withdraw', { exportId });
  await call('orders.log');
  await call('orders.export', { from, date: TODAY, layout: 'ib-basket', again: true });
  await call('orders.plan', { from, date: TODAY });
  await call('portfolios.confirm', { name });
  await call('orders.log', { name });
  await call('portfolios.delete', { name });
}

async function universe(session) {
  const call = session.call.bind(session);
  const scope = { synthetic: false, markets: ['CORN', 'GOLD'], ...PERIOD };
  const features = COSTED_STUDY.features.slice(0, 1);
  await call('analysis.universe', { ...scope, frequency: 'weekly', features });
  await call('analysis.pair', { ...scope, frequency: 'daily', pair: scope.markets, months: 3 });
  await call('analysis.seasons', { symbol: 'CORN' });
  await call('analysis.curve', { symbol: 'CORN', date: TODAY });
  await call('markets.signals', { symbol: 'CORN', synthetic: false, features });
  await call('markets.exportSignals', {
    symbol: 'CORN',
    synthetic: false,
    features,
    format: 'csv',
  });
  await call('markets.notices');
  await call('markets.dismissNotices');
  await call('catalogue.add', { ...TEA, tick: 0.01, spread: 1 });
}

async function review(session) {
  const call = session.call.bind(session);
  for (const method of ['review', 'signals']) await call(`runs.${method}`, { id: 1, ...PERIOD });
  await call('runs.benchmark', { id: 1, benchmark: 'GOLD', ...PERIOD });
  await call('runs.leaveOut', { id: 1, by: 'market' });
  await call('runs.rename', { id: 1, name: 'Plain' });
  await call('trials.add', STUDY);
  await call('sweeps.list');
  for (const method of ['open', 'delete']) await call(`sweeps.${method}`, { id: 1 });
  await call('workspace.compact');
}

async function book(session) {
  const call = session.call.bind(session);
  const name = 'booked';
  const account = { nav: 2e7, fx: { CAD: 0.75 } };
  const corn = { market: 'CORN', contract: 201712, quantity: 2 };
  await call('portfolios.adopt', { name, run: 1, model: 'ipo', account, positions: [] });
  await call('portfolios.edit', {
    name,
    read: account,
    account: { ...account, margins: { GOLD: 5000 } },
  });
  await call('exports.previewTemplate', { template: 'Side,Lots\n{action},{quantity}\n' });
  const { exportId } = await call('orders.export', {
    from: { portfolio: name },
    date: '2017-09-26',
    layout: 'list',
  });
  await call('orders.saved', { exportId, file: 'sent.csv' });
  const fills = [{ ...corn, commission: 4.5, executionId: 'A1' }];
  const filled = { name, exportId, fills, doubtful: 'book' };
  const { revision } = await call('book.fill', { ...filled, preview: true });
  session.aliases.set(revision, 'REVISION');
  await call('book.fill', { ...filled, revision });
  const positions = [{ ...corn, quantity: 3 }];
  const { entryId } = await call('book.reconcile', { name, positions, date: '2017-09-28' });
  await call('portfolios.pnl', { name, date: TODAY });
  await call('book.reverse', { name, entry: entryId });
  await call('book.get', { name, limit: 10 });
  await call('findings.accept', { findings: [{ market: 'GOLD', key: 'any' }], accepted: true });
  await call('portfolios.deleted');
}

export function browserSession(session) {
  return session.serve(async () => {
    for (const part of [routes, data, research, trading, universe, review, book])
      await part(session);
  });
}
