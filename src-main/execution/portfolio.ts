// A live portfolio: one model with frozen coefficients, and the account that trades it.

import { z } from 'zod';
import type { Day } from '../common/dates';
import { fields } from '../common/validation';
import { studySchema } from '../engine/study/schema';
import { renameMarkets } from '../engine/study/names';
import { accountSchema, contractSchema, renameInAccount } from './account';

export const positionSchema = fields({
  market: z.string().trim().min(1, { error: 'Name the market.', abort: true }).toUpperCase(),
  contract: contractSchema,
  quantity: z.int({ error: 'Enter a whole number of contracts, negative if short.' }),
});

/** From the strictest. A frozen position is kept as it is, and a reduced one may only shrink. */
export const restrictionSchema = z.enum(['freeze', 'close', 'reduce']);

/** As a sentence says it, after the market's name. */
export const RESTRICTED = {
  freeze: 'is frozen',
  close: 'is to be closed and kept flat',
  reduce: 'may only be reduced',
};

/** What the user allows, for one set of orders only. */
export const permissionsSchema = fields({
  allowStale: z.boolean().default(false),
  /** Names of pre-trade breaches, such as `gross` or `weight:GOLD`. */
  overrides: z.array(z.string()).default([]),
  /** What to do with a position in a market that has had no prices lately. */
  dormant: z.record(z.string().toUpperCase(), z.enum(['hold', 'close'])).default({}),
  restrict: z.record(z.string().toUpperCase(), restrictionSchema).default({}),
  /** Only the rolls that are due go out, whatever blocks the other orders. */
  rollsOnly: z.boolean().default(false),
});

/** A computed figure, which unlike a setting need not be finite. */
const figure = z.union([z.number(), z.nan(), z.literal([Infinity, -Infinity])]);

/** The coefficients that apply from one decision date on. Any that is not listed is 0. */
export const frozenFoldSchema = fields({
  /** In days since 1970. */
  from: z.int(),
  coefficients: z.array(fields({ market: z.string(), feature: z.string(), value: figure })),
});

const modelSchema = fields({
  /** With its one model, its markets listed, and no end. */
  study: studySchema,
  /** All that were ever approved, since a turnover cap ties today's weights to their whole past. */
  folds: z.array(frozenFoldSchema),
  /** Realised over predicted volatility in the run. */
  riskRatio: figure,
  runId: z.int(),
  /** The entry of the book that brought it in. Null for the one that was adopted. */
  entry: z.int().nullable().default(null),
});

export const portfolioSchema = fields({
  ...modelSchema.shape,
  /** Every other model that it has had. The book says which stands, so a change can be undone. */
  others: z.array(modelSchema).default([]),
  name: z.string(),
  account: accountSchema,
});

export type PortfolioModel = z.output<typeof modelSchema>;
export type Permissions = z.output<typeof permissionsSchema>;
export type Restriction = Permissions['restrict'][string];
export type Position = z.output<typeof positionSchema>;
export type FrozenFold = z.output<typeof frozenFoldSchema>;
/** What is stored beside the book. */
export type PortfolioSettings = z.output<typeof portfolioSchema>;
export interface Portfolio extends PortfolioSettings {
  /** That of its book. */
  id: number;
}
export type LiveModel = Pick<Portfolio, 'study' | 'folds'>;

/** The one in use first. */
export function modelsOf({
  study,
  folds,
  riskRatio,
  runId,
  entry,
  others,
}: PortfolioSettings): PortfolioModel[] {
  return [{ study, folds, riskRatio, runId, entry }, ...others];
}

/** Those that had decided by the close of `until`, oldest first, each with the close from which it did. */
export function modelsInTurn(
  portfolio: PortfolioSettings,
  standing: { id: number; date: Day | null; model: object | null }[],
  until: Day,
): (PortfolioModel & { from: Day })[] {
  const changes = standing.filter(({ model, date }) => model && (date ?? -Infinity) <= until);
  return [{ id: null, date: null }, ...changes].flatMap(({ id, date }) =>
    modelsOf(portfolio).flatMap((model) =>
      model.entry === id ? { ...model, from: date ?? -Infinity } : [],
    ),
  );
}

/** Of two restrictions on a market the stricter holds, so that neither can loosen the other. */
export function withRestrictions(
  permissions: Permissions,
  added: { market: string; kind: Restriction }[],
): Permissions {
  const restrict = new Map(Object.entries(permissions.restrict));
  for (const { market, kind } of added) {
    const both = [kind, restrict.get(market)];
    restrict.set(market, restrictionSchema.options.find((own) => both.includes(own)) ?? kind);
  }
  return { ...permissions, restrict: Object.fromEntries(restrict) };
}

export function renameInModel(
  { study, folds }: LiveModel,
  rename: (symbol: string) => string,
): LiveModel {
  return {
    study: renameMarkets(study, rename),
    folds: folds.map(({ from, coefficients }) => ({
      from,
      coefficients: coefficients.map((entry) => ({ ...entry, market: rename(entry.market) })),
    })),
  };
}

export function renameInPortfolio(
  portfolio: Portfolio,
  rename: (symbol: string) => string,
): Portfolio {
  return {
    ...portfolio,
    ...renameInModel(portfolio, rename),
    others: portfolio.others.map((other) => ({ ...other, ...renameInModel(other, rename) })),
    account: renameInAccount(portfolio.account, rename),
  };
}
