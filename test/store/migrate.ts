// A later version's first launch: it opens the workspace with one more migration, a slow one.

import { openDatabase } from '../../src-main/store/database';
import { MIGRATIONS } from '../../src-main/store/migrations';

const LATER = `
  CREATE TABLE later AS SELECT quotes.* FROM quotes, (VALUES (1), (2), (3), (4), (5), (6), (7), (8));
  UPDATE quotes SET volume = 1;`;

openDatabase(process.env.BALLAST_DB, [...MIGRATIONS, LATER]).close();
