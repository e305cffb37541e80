export { allocate, allocateUncleared, resetArena } from './memory';
export { factoriseDense, invertDense, sandwichDiagonal } from './dense/factor';
export {
  keepRows,
  measureRows,
  multiplyRows,
  screenRows,
  sumOuterRows,
  sumRows,
} from './dense/rows';
export { setBlock, setRisk } from './moments/block';
export { writeCheckpoints } from './moments/checkpoints';
export { openDays } from './moments/days';
export { openEstimates, writeCovariances, writeEstimate } from './moments/ewma';
export { writeLoadings, writeResponses } from './moments/loadings';
export { countDays, openNormalEquations, sumNormalEquations } from './moments/normal-equations';
export { openPool } from './moments/pool';
export { sumSandwiches } from './moments/sandwich';
export { openJointLimits } from './sizing/joint-limits';
export { loadProblem, openProblem } from './sizing/problem';
export { openSizing, sizeInFractions, sizeInWholes } from './sizing/size';
export { conflictAddress } from './solver/conflict';
export { openConstraints } from './solver/constraints';
export { openDecision } from './solver/decision';
export {
  beginPath,
  decideDays,
  iterationCount,
  setDecisionDays,
  setTrading,
  writeMultipliers,
} from './solver/range';
export { openGradient, sumObjective } from './solver/gradient';
// For the benchmark, as the ceiling that the rest is measured against.
export { multiply } from './moments/products';
