// What a client may know of the backend: the handlers' types, the codec that carries them, and
// the few conventions needed to show their results.

import type { Failure } from '../common/refusal';
import type { Progress } from '../jobs/runtime/job';
import type { handlers } from './handlers';

export { AMOUNT_FORMS, parseAmount } from '../common/amounts';
export { addMonths, firstOnOrAfter, formatDay, today, parseDay } from '../common/dates';
export { type Finding, messagesOf, warning, withSeverity } from '../common/findings';
export { pack, unpack, unpackStream } from '../common/packing';
export {
  counted,
  describeCompacted,
  describeOverlap,
  duration,
  inBytes,
  inMoney,
  listed,
  MONTH_NAMES,
  monthName,
  safeFileName,
  spokenName,
} from '../common/phrases';
export { rangeText } from '../common/ranges';
export { withRemedies } from '../common/remedies';
export { ACCOUNT_STEPS, type MarketFit } from '../engine/reporting/account';
export { isOwnCosts, isPerContract, withBps } from '../engine/study/costs';
export { isSized } from '../engine/study/schema';
export { typicalCommission } from '../engine/accounting/cost-model';
export { typicalRate } from '../futures/currencies';
export { contractsOnPricesOf } from '../futures/instrument';
export { bestIndex } from '../engine/reporting/verdict';
export { FormulaFault, tryFormula } from '../engine/features/formula/parse';
export {
  type FunctionName,
  FUNCTIONS,
  INPUTS,
  signatureOf,
} from '../engine/features/formula/vocabulary';
export { SHARED_SETTINGS } from '../engine/features/kind';
export {
  exampleFeatures,
  FEATURE_KINDS,
  featureLabel,
  featureName,
  isRate,
  nameOfLabel,
} from '../engine/features/table';
export {
  describeSetting,
  describeStudy,
  studyFields,
  wordingAt,
} from '../engine/study/description';
export { METHODS, modelSchema } from '../engine/study/model';
export { withoutMarkets } from '../engine/study/names';
export { narrowStudy } from '../engine/study/narrowing';
export { asChosen, followsPreset, honestName, onDataOf } from '../engine/study/preset-names';
export { withMarketsOf } from '../engine/study/returning';
export { DEFLATION_LEAVES_OUT, LIMIT_SETS, MOST_AXES } from '../engine/reporting/sweep';
export { RISK_RATIO_WARNING } from '../engine/accounting/metrics';
export { isQuestion } from '../importing/faults';
export { choiceFor } from '../importing/options';
export { byRank, remarksOn, routineLine, topicOf } from '../futures/findings';
export { describeCloses } from '../futures/summary';
export { lastTradeRule } from '../futures/deadlines';
export { CLOSE_RULES, type CloseRule } from '../futures/closes';
export { PLACES } from './desktop';
export * from './trading-contract';

export type { Answer, ChosenSources, DesktopBridge, MenuCommand, Place } from './desktop';
export type { Failure, Line, Problem } from '../common/refusal';
export type { Advice, Remedy } from '../common/remedies';
export type { Curve, ChartSeries } from '../engine/reporting/chart-series';
export type { Attribution } from '../engine/accounting/attribution';
export type { Diagnostics, ModelDiagnostics } from '../engine/reporting/diagnostics';
export type { Period } from '../engine/accounting/period';
export type { ModelReview, Review } from '../engine/reporting/review';
export type { Summary } from '../engine/reporting/standing';
export type { SignalReport } from '../engine/reporting/signals';
export type { SideBySide } from '../engine/reporting/side-by-side';
export type { Axis, LimitSet, SweepCell } from '../engine/reporting/sweep';
export type { Risk } from '../engine/reporting/risk';
export type { PrintedStatement, Report } from '../jobs/research/report';
export type { Metrics } from '../engine/accounting/metrics';
export type { ModelOutcome } from '../engine/reporting/outcome';
export type { Field } from '../engine/study/description';
export type { Coefficient, Comparison, Performance } from '../engine/reporting/result';
export type { Feature, Model, Study } from '../engine/study/schema';
export type { Cell, ExportedFile, Format } from '../exporting/document';
export { BEYOND_PAPER } from '../futures/catalogue';
export {
  blockingFacts,
  type Fact,
  factNames,
  type LastTradeRule,
  type Specification,
} from '../futures/specification';
export type { ImportOptions, Role } from '../importing/options';
export type { Progress } from '../jobs/runtime/job';
export type { RunResult } from '../store/runs';

type Handlers = typeof handlers;
export type Method = keyof Handlers;
export type Input<Name extends Method> = NonNullable<Handlers[Name]['input']>;
export type Output<Name extends Method> = Awaited<ReturnType<Handlers[Name]['handle']>>;

/** `id` is the client's own name for the call, by which it can cancel it. */
export interface Request {
  id: string;
  method: string;
  input: unknown;
}

/** A call is answered by any number of progress messages, then one value or failure. */
export type Reply = { progress: Progress } | { value: unknown } | { failure: Failure };
