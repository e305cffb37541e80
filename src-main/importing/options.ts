import { z } from 'zod';
import { fields } from '../common/validation';

const KINDS = /^(returns|prices|multiple-prices|feature:.*\S.*)$/;

/** The user's answers to what a file cannot tell. Each applies to every file of the import. */
export const importOptions = fields({
  as: z.string().max(120).regex(KINDS, 'Use returns, prices or feature:NAME.').optional(),
  /** Whether a return written as 1.2 means 1.2% or 120%. */
  units: z.enum(['fraction', 'percent']).optional(),
  dateOrder: z.enum(['dmy', 'mdy']).optional(),
  decimal: z.enum(['point', 'comma']).optional(),
});

export type ImportOptions = z.output<typeof importOptions>;
export type DateOrder = NonNullable<ImportOptions['dateOrder']>;
export type DecimalMark = NonNullable<ImportOptions['decimal']>;
