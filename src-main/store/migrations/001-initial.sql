-- Dates are days since 1970-01-01. Contracts are YYYYMM, or 0 where the data names none.
-- Blobs are MessagePack with a checksum, as written by store/blobs.ts.

CREATE TABLE imports (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  created_at TEXT NOT NULL,
  files TEXT NOT NULL -- JSON: the names of its files
) STRICT;

CREATE TABLE markets (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  symbol TEXT NOT NULL UNIQUE,
  imported_as TEXT NOT NULL, -- its first symbol, under which its files go on finding it
  kind TEXT NOT NULL,
  catalogue_id TEXT,
  sector TEXT, -- overrides the catalogue's
  quote_scale REAL, -- the same
  roll_rule TEXT NOT NULL DEFAULT '{}' -- JSON
) STRICT;

-- The user's own entries, and their changes to the built-in ones.
CREATE TABLE catalogue (
  id TEXT PRIMARY KEY,
  specification TEXT NOT NULL -- JSON
) STRICT;

CREATE TABLE universes (
  name TEXT NOT NULL,
  market_id INTEGER NOT NULL REFERENCES markets ON DELETE CASCADE,
  PRIMARY KEY (name, market_id)
) STRICT;

-- In a continuous series the contract is 0 for the series, 1 for its real price and 2 for the
-- second nearby.
CREATE TABLE quotes (
  market_id INTEGER NOT NULL REFERENCES markets ON DELETE CASCADE,
  date INTEGER NOT NULL,
  contract INTEGER NOT NULL,
  close REAL NOT NULL, -- the return itself, in a market of returns
  volume REAL,
  open_interest REAL,
  import_id INTEGER NOT NULL,
  PRIMARY KEY (market_id, date, contract)
) STRICT, WITHOUT ROWID;

-- Laid over the quotes, which stay as they were imported. A null close excludes the quote.
CREATE TABLE corrections (
  market_id INTEGER NOT NULL REFERENCES markets ON DELETE CASCADE,
  date INTEGER NOT NULL,
  contract INTEGER NOT NULL,
  close REAL,
  PRIMARY KEY (market_id, date, contract)
) STRICT;

-- The contracts that a file names for each date.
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

-- What each import replaced, so that it can be listed and undone.
CREATE TABLE replaced_quotes (
  replaced_by INTEGER NOT NULL REFERENCES imports ON DELETE CASCADE,
  market_id INTEGER NOT NULL REFERENCES markets ON DELETE CASCADE,
  date INTEGER NOT NULL,
  contract INTEGER NOT NULL,
  close REAL NOT NULL,
  volume REAL,
  open_interest REAL,
  import_id INTEGER NOT NULL
) STRICT;

CREATE TABLE replaced_legs (
  replaced_by INTEGER NOT NULL REFERENCES imports ON DELETE CASCADE,
  market_id INTEGER NOT NULL REFERENCES markets ON DELETE CASCADE,
  date INTEGER NOT NULL,
  held INTEGER NOT NULL,
  carry INTEGER NOT NULL,
  forward INTEGER NOT NULL,
  import_id INTEGER NOT NULL
) STRICT;

CREATE TABLE replaced_feature_values (
  replaced_by INTEGER NOT NULL REFERENCES imports ON DELETE CASCADE,
  name TEXT NOT NULL,
  symbol TEXT NOT NULL,
  date INTEGER NOT NULL,
  value REAL NOT NULL,
  import_id INTEGER NOT NULL
) STRICT;

CREATE TRIGGER keep_quote AFTER UPDATE ON quotes WHEN new.import_id > old.import_id BEGIN
  INSERT INTO replaced_quotes VALUES (new.import_id, old.market_id, old.date, old.contract,
    old.close, old.volume, old.open_interest, old.import_id);
END;

CREATE TRIGGER keep_legs AFTER UPDATE ON legs WHEN new.import_id > old.import_id BEGIN
  INSERT INTO replaced_legs VALUES (new.import_id, old.market_id, old.date, old.held, old.carry,
    old.forward, old.import_id);
END;

CREATE TRIGGER keep_feature_value AFTER UPDATE ON feature_values
WHEN new.import_id > old.import_id BEGIN
  INSERT INTO replaced_feature_values VALUES (new.import_id, old.name, old.symbol, old.date,
    old.value, old.import_id);
END;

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

CREATE TABLE portfolios (
  name TEXT PRIMARY KEY,
  portfolio BLOB NOT NULL
) STRICT;

CREATE TABLE exports (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  portfolio TEXT, -- null for orders made straight from a run
  status TEXT NOT NULL,
  record BLOB NOT NULL
) STRICT;
