// The exports of kernel/index.ts, as the host calls them. The kernel's own files explain each one.

/** A place in the kernel's memory. Only an arena gives one out, so a count cannot pass for it. */
export type Address = number & { readonly address: unique symbol };

/** For a table that a routine can do without. */
export const NOWHERE = 0 as Address;

export interface Routines {
  allocate(bytes: number): number;
  allocateUncleared(bytes: number): number;
  resetArena(): void;

  setBlock(markets: number, returns: Address, eligible: Address): void;
  setRisk(shocks: Address, scales: Address, decay: number): void;
  writeCheckpoints(checkpoints: Address, blocks: number, blockDays: number): void;
  writeCovariances(checkpoint: Address, from: number, to: number, covariances: Address): void;
  openEstimates(checkpoint: Address): void;
  writeEstimate(matrix: Address, day: number, shrinkage: number): void;
  openDays(
    checkpoint: Address,
    shrinkage: number,
    repairs: Address,
    ahead: number,
    equalities: number,
    rows: Address,
    targets: Address,
    coefficients: number,
    features: Address,
    stride: number,
    owners: Address,
    window: number,
    trueCovariance: Address,
  ): void;
  openPool(features: number, featureOf: Address): void;
  openNormalEquations(): void;
  sumNormalEquations(
    from: number,
    to: number,
    lossCount: number,
    losses: Address,
    pooled: Address,
    totals: Address,
    inverses: Address,
    firstKept: number,
  ): void;
  countDays(from: number, to: number, present: Address, eligible: Address): void;
  sumSandwiches(
    from: number,
    to: number,
    loss: number,
    isPooled: boolean,
    riskAversion: number,
    theta: Address,
    residualCovariance: Address,
    totals: Address,
  ): void;
  writeResponses(to: number, inverses: Address, responses: Address): void;
  writeLoadings(
    from: number,
    to: number,
    inverses: Address,
    isPooled: boolean,
    loadings: Address,
  ): void;
  multiply(product: Address, a: Address, b: Address, symmetric: boolean): void;

  factoriseDense(factor: Address, packed: Address, side: number, floors: Address): void;
  invertDense(inverse: Address, factor: Address, side: number): void;
  sandwichDiagonal(diagonal: Address, outer: Address, packed: Address, side: number): void;

  multiplyRows(
    products: Address,
    rows: Address,
    picks: Address,
    count: number,
    width: number,
    x: Address,
  ): void;
  measureRows(sizes: Address, rows: Address, count: number, width: number, units: Address): void;
  screenRows(
    rest: Address,
    margins: Address,
    rows: Address,
    count: number,
    width: number,
    weights: Address,
    x: Address,
    units: Address,
    reach: number,
  ): void;
  keepRows(
    target: Address,
    rows: Address,
    count: number,
    width: number,
    margins: Address,
    figures: Address,
    picks: Address,
    least: number,
    most: number,
  ): number;
  sumRows(
    totals: Address,
    rows: Address,
    picks: Address,
    count: number,
    width: number,
    weights: Address,
  ): void;
  sumOuterRows(
    totals: Address,
    stride: number,
    rows: Address,
    picks: Address,
    count: number,
    width: number,
    weights: Address,
  ): void;

  setDecisionDays(
    markets: number,
    inverses: Address,
    eligible: Address,
    rebalances: Address,
    coefficients: number,
    features: Address,
    stride: number,
    owners: Address,
  ): void;
  setTrading(speed: number, estimates: Address, tolls: Address, ceilings: Address): void;
  openConstraints(
    markets: number,
    rowCount: number,
    rows: Address,
    lower: Address,
    upper: Address,
    capCount: number,
    capMembers: Address,
    caps: Address,
  ): void;
  openDecision(turnover: number, variance: number): void;
  beginPath(previous: Address, riskAversions: Address): void;
  decideDays(
    from: number,
    to: number,
    theta: Address,
    weights: Address,
    variances: Address,
    outcomes: Address,
  ): number;
  writeMultipliers(multipliers: Address): void;
  conflictAddress(): Address;
  iterationCount(): number;
  openGradient(
    days: number,
    loss: number,
    riskAversion: number,
    targets: Address,
    realised: Address,
    isDaily: boolean,
  ): void;
  sumObjective(days: Address, count: number, theta: Address, totals: Address): void;

  openProblem(
    markets: number,
    covariance: Address,
    held: Address,
    bounds: Address,
    ranges: Address,
    room: Address,
  ): void;
  openJointLimits(
    count: number,
    netCount: number,
    entries: Address,
    minima: Address,
    maxima: Address,
    volatility: number,
    daysAYear: number,
  ): void;
  openSizing(fractions: Address): void;
  loadProblem(
    weights: Address,
    lots: Address,
    unsized: Address,
    rates: Address,
    scale: number,
    ceilings: Address,
  ): void;
  sizeInFractions(): number;
  sizeInWholes(contracts: Address): number;
}
