// The paper's 24 markets. The specifications come from public instrument files, not the exchanges.

export interface Specification {
  /** The exchange's symbol, which also identifies the entry. */
  id: string;
  name: string;
  sector: string;
  bloomberg: string;
  exchange: string;
  ibSymbol: string;
  ibExchange: string;
  currency: string;
  /** Units of the commodity in one contract, which is also IB's multiplier. */
  size: number;
  unit: string;
  /** Currency per unit of the quoted price: 0.01 for cents. */
  quoteScale: number;
  /** In the quoted unit. */
  typicalPrice: number;
  /** Month letters of the liquid cycle. */
  cycle: string;
  /** Other names that mean this market and no other. */
  aliases: string[];
}

export const UNKNOWN_SECTOR = 'Other';

const ALL = 'FGHJKMNQUVXZ';
const CENTS = 0.01;

type Row = [
  id: string,
  name: string,
  sector: string,
  bloomberg: string,
  exchange: string,
  ib: string,
  size: number,
  unit: string,
  quoteScale: number,
  typicalPrice: number,
  cycle: string,
  aliases: string,
];

// prettier-ignore
const ROWS: Row[] = [
  ['CL', 'WTI crude', 'Energy', 'CL', 'NYMEX', 'CL NYMEX', 1000, 'bbl', 1, 80, ALL, 'CRUDE_W CRUDE WTI CRUDEOIL CRUDEOILWTI'],
  ['HO', 'Heating oil', 'Energy', 'HO', 'NYMEX', 'HO NYMEX', 42_000, 'gal', 1, 3, ALL, 'HEATOIL ULSD'],
  ['G', 'Gasoil', 'Energy', 'QS', 'ICE Europe', 'GOIL IPE', 100, 't', 1, 900, ALL, 'GOIL'],
  ['RB', 'RBOB gasoline', 'Energy', 'XB', 'NYMEX', 'RB NYMEX', 42_000, 'gal', 1, 2.5, ALL, 'GASOILINE GASOLINE RBOB'],
  ['ZL', 'Bean oil', 'Grain', 'BO', 'CBOT', 'ZL CBOT', 60_000, 'lb', CENTS, 60, 'FHKNQUVZ', 'SOYOIL SOYBEANOIL'],
  ['ZC', 'Corn', 'Grain', 'C', 'CBOT', 'ZC CBOT', 5000, 'bu', CENTS, 500, 'HKNUZ', ''],
  ['KE', 'KC wheat', 'Grain', 'KW', 'CBOT', 'KE CBOT', 5000, 'bu', CENTS, 750, 'HKNUZ', 'REDWHEAT'],
  ['ZS', 'Soybeans', 'Grain', 'S', 'CBOT', 'ZS CBOT', 5000, 'bu', CENTS, 1400, 'FHKNQUX', 'SOYBEAN'],
  ['ZM', 'Soy meal', 'Grain', 'SM', 'CBOT', 'ZM CBOT', 100, 'short ton', 1, 400, 'FHKNQUVZ', 'SOYBEANMEAL'],
  ['ZW', 'Wheat', 'Grain', 'W', 'CBOT', 'ZW CBOT', 5000, 'bu', CENTS, 600, 'HKNUZ', ''],
  ['GF', 'Feeder cattle', 'Livestock', 'FC', 'CME', 'GF CME', 50_000, 'lb', CENTS, 250, 'FHJKQUVX', 'FEEDCOW'],
  ['LE', 'Live cattle', 'Livestock', 'LC', 'CME', 'LE CME', 40_000, 'lb', CENTS, 180, 'GJMQVZ', 'LIVECOW'],
  ['HE', 'Lean hogs', 'Livestock', 'LH', 'CME', 'HE CME', 40_000, 'lb', CENTS, 80, 'GJKMNQVZ', 'LEANHOG'],
  ['GC', 'Gold', 'Metal', 'GC', 'COMEX', 'GC COMEX', 100, 'oz', 1, 2000, 'GJMQVZ', ''],
  ['HG', 'Copper', 'Metal', 'HG', 'COMEX', 'HG COMEX', 25_000, 'lb', 1, 4, 'HKNUZ', ''],
  ['PA', 'Palladium', 'Metal', 'PA', 'NYMEX', 'PA NYMEX', 100, 'oz', 1, 1200, 'HMUZ', 'PALLAD'],
  ['PL', 'Platinum', 'Metal', 'PL', 'NYMEX', 'PL NYMEX', 50, 'oz', 1, 1000, 'FJNV', 'PLAT'],
  ['SI', 'Silver', 'Metal', 'SI', 'COMEX', 'SI COMEX', 5000, 'oz', 1, 25, 'HKNUZ', ''],
  ['CC', 'Cocoa', 'Soft', 'CC', 'ICE US', 'CC NYBOT', 10, 't', 1, 3600, 'HKNUZ', ''],
  ['CT', 'Cotton', 'Soft', 'CT', 'ICE US', 'CT NYBOT', 50_000, 'lb', CENTS, 85, 'HKNVZ', 'COTTON2'],
  ['RC', 'Robusta', 'Soft', 'DF', 'ICE Europe', 'D ICEEUSOFT', 10, 't', 1, 2500, 'FHKNUX', ''],
  ['KC', 'Coffee', 'Soft', 'KC', 'ICE US', 'KC NYBOT', 37_500, 'lb', CENTS, 150, 'HKNUZ', ''],
  ['RS', 'Canola', 'Soft', 'RS', 'ICE US', 'RS NYBOT', 20, 't', 1, 800, 'FHKNX', ''],
  ['SB', 'Sugar 11', 'Soft', 'SB', 'ICE US', 'SB NYBOT', 112_000, 'lb', CENTS, 25, 'HKNV', 'SUGAR'],
];

export const CATALOGUE: Specification[] = ROWS.map(
  ([
    id,
    name,
    sector,
    bloomberg,
    exchange,
    ib,
    size,
    unit,
    quoteScale,
    typicalPrice,
    cycle,
    aliases,
  ]) => {
    const [ibSymbol, ibExchange] = ib.split(' ');
    const currency = id === 'RS' ? 'CAD' : 'USD';
    return {
      id,
      name,
      sector,
      bloomberg,
      exchange,
      ibSymbol,
      ibExchange,
      currency,
      size,
      unit,
      quoteScale,
      typicalPrice,
      cycle,
      aliases: aliases.split(' ').filter(Boolean),
    };
  },
);

function squeeze(name: string): string {
  return name.toUpperCase().replace(/[\s_-]/g, '');
}

/**
 * The entry that a symbol stands for. One letter is never enough: C is corn at Bloomberg and
 * London cocoa at ICE, and W is wheat or white sugar.
 */
export function recognise(symbol: string, catalogue: Specification[]): Specification | undefined {
  const wanted = squeeze(symbol);
  if (wanted.length < 2) return undefined;
  return catalogue.find((entry) =>
    [entry.id, entry.name, entry.bloomberg, ...entry.aliases].map(squeeze).includes(wanted),
  );
}
