import { z } from 'zod';
import { fields } from '../common/validation';
import { PRICE_KINDS } from '../futures/quotes';

/** What a column can hold. The last four are the other legs of a multiple-prices file. */
export const ROLES = [
  'ignore',
  'date',
  'market',
  'contract',
  'close',
  'real',
  'volume',
  'openInterest',
  'carry',
  'carryContract',
  'forward',
  'forwardContract',
] as const;
export type Role = (typeof ROLES)[number];

const KINDS = new RegExp(`^(${PRICE_KINDS.join('|')}|feature:.*\\S.*)$`);

/** The user's answers to what a file cannot tell, and corrections to what was understood. */
export const importOptions = fields({
  as: z
    .string()
    .max(120)
    .regex(KINDS, `Use ${PRICE_KINDS.join(', ')} or feature:NAME.`)
    .optional(),
  /** Whether a return written as 1.2 means 1.2% or 120%. */
  units: z.enum(['fraction', 'percent']).optional(),
  dateOrder: z.enum(['dmy', 'mdy']).optional(),
  decimal: z.enum(['point', 'comma']).optional(),
  sheet: z.string().optional(),
  /** Roles, by a column's header or its number from 1. */
  columns: z.record(z.string(), z.enum(ROLES)).optional(),
  /** The market that a file of one market goes into, new or existing. */
  symbol: z.string().optional(),
  /** Catalogue entries by symbol, or "none". */
  links: z.record(z.string().toUpperCase(), z.string().toUpperCase()).optional(),
  /** Replaces stored values even where most of the overlap differs. */
  restate: z.boolean().optional(),
});

export type ImportOptions = z.output<typeof importOptions>;
export type DateOrder = NonNullable<ImportOptions['dateOrder']>;
export type DecimalMark = NonNullable<ImportOptions['decimal']>;
