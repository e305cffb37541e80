import { type Finding, listed } from '../../../src-main/api/contract';

const MARKETS_NAMED = 4;

function unratedCurrency({ code, remedies }: Finding): string | undefined {
  return code === 'unsized' ? remedies?.find((own) => own.kind === 'rate')?.currency : undefined;
}

/** The markets that lack the same FX rate are one problem, since one number mends them all. */
export function problemsOf(blockers: Finding[], base: string): Finding[] {
  const causes = Map.groupBy(blockers, (own) => unratedCurrency(own) ?? own);
  return [...causes].map(([currency, alike]): Finding => {
    if (typeof currency !== 'string' || alike.length === 1) return alike[0];
    const markets = alike.flatMap(({ market }) => market ?? []);
    return {
      ...alike[0],
      market: null,
      message: `${listed(markets, MARKETS_NAMED)} trade in ${currency}. Give the price of one ${currency} in ${base}.`,
      remedies: [{ kind: 'rate', currency }],
    };
  });
}
