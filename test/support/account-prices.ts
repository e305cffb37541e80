// The rows of the five invented markets' file of prices.

import { readFileSync } from 'node:fs';
import { accountFile } from './account';

export const PRICES = readFileSync(accountFile('prices.csv'), 'utf8').trim().split('\n');
export const closeOf = (date, code) =>
  Number(PRICES.find((row) => row.startsWith(`${date},${code},`)).split(',')[2]);
