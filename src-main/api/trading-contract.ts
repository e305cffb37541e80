// The part of the contract that the Trade page needs.

export { fieldsWithin } from '../engine/study/description';
export { isSame } from '../engine/study/walk';
export {
  type Account,
  type AccountChanges,
  accountSchema,
  inCurrency,
  withChanges,
} from '../execution/account';
export { isSettledFinding, type SettledFinding, stopsWeights } from '../execution/morning/findings';
export { isDeadline } from '../execution/orders/rolls';
export { PNL_PARTS } from '../execution/pnl/statement';
export {
  type Permissions,
  type Position,
  RESTRICTED,
  type Restriction,
} from '../execution/portfolio';
export type { OrderLayout } from '../exporting/orders';
export { MONTH_FORMS, parseMonth } from '../importing/typed-month';
