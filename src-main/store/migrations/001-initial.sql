-- Dates are days since 1970-01-01. Contracts are YYYYMM, or 0 where the data names none.
-- Blobs are MessagePack, as written by common/packing.ts.

CREATE TABLE imports (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  created_at TEXT NOT NULL,
  files TEXT NOT NULL -- JSON: the names of its files
) STRICT;

CREATE TABLE markets (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  symbol TEXT NOT NULL UNIQUE,
  kind TEXT NOT NULL,
  catalogue_id TEXT,
  sector TEXT -- overrides the catalogue's
) STRICT;

CREATE TABLE quotes (
  market_id INTEGER NOT NULL REFERENCES markets ON DELETE CASCADE,
  date INTEGER NOT NULL,
  contract INTEGER NOT NULL,
  close REAL NOT NULL, -- the return itself, in a market of returns
  import_id INTEGER NOT NULL,
  PRIMARY KEY (market_id, date, contract)
) STRICT, WITHOUT ROWID;

-- The contracts that a multiple-prices file names.
CREATE TABLE legs (
  market_id INTEGER NOT NULL REFERENCES markets ON DELETE CASCADE,
  date INTEGER NOT NULL,
  held INTEGER NOT NULL,
  carry INTEGER NOT NULL,
  forward INTEGER NOT NULL,
  import_id INTEGER NOT NULL,
  PRIMARY KEY (market_id, date)
) STRICT, WITHOUT ROWID;

-- Keyed by symbol, since a feature may be imported before its market.
CREATE TABLE feature_values (
  name TEXT NOT NULL,
  symbol TEXT NOT NULL,
  date INTEGER NOT NULL,
  value REAL NOT NULL,
  import_id INTEGER NOT NULL,
  PRIMARY KEY (name, symbol, date)
) STRICT, WITHOUT ROWID;

-- Derived from the quotes and legs, in the transaction that changes them.
CREATE TABLE series (
  market_id INTEGER PRIMARY KEY REFERENCES markets ON DELETE CASCADE,
  digest TEXT NOT NULL,
  summary BLOB NOT NULL,
  columns BLOB NOT NULL
) STRICT;

-- A run refers to nothing but its panel, so no later change to the data can reach it.
CREATE TABLE panels (
  digest TEXT PRIMARY KEY,
  panel BLOB NOT NULL
) STRICT;

CREATE TABLE runs (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  panel_digest TEXT NOT NULL REFERENCES panels,
  result BLOB NOT NULL,
  backtest BLOB NOT NULL
) STRICT;

CREATE TABLE preferences (
  key TEXT PRIMARY KEY,
  value TEXT NOT NULL -- JSON
) STRICT;
