import { formatDay } from '../../src-main/common/dates';
import { deriveSeries } from '../../src-main/futures/series';
import { readFile } from '../../src-main/importing/read-file';
import { scratch } from './scratch';

export const MULTIPLE_HEADER =
  'DATETIME,CARRY,CARRY_CONTRACT,PRICE,PRICE_CONTRACT,FORWARD,FORWARD_CONTRACT';

/** `contents` is a file's lines, or its text or bytes. */
export function read(contents, options = {}, name = 'test.csv') {
  const path = scratch().write(
    name,
    Array.isArray(contents) ? `${contents.join('\n')}\n` : contents,
  );
  return readFile({ name, path }, options, () => {});
}

/** The first market's series, in plain arrays. */
export async function seriesOf(contents, options = {}, name = 'test.csv') {
  const { dates, returns, carry, held, prices, warnings } = deriveSeries(
    (await read(contents, options, name)).markets[0].history,
  );
  return {
    dates: [...dates].map(formatDay),
    returns: [...returns],
    carry: [...carry],
    held: [...held],
    prices: [...prices],
    warnings,
  };
}
