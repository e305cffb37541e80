/** Null and NaN are written as blanks. */
export type Cell = string | number | null;

export interface Sheet {
  name: string;
  columns: string[];
  rows: Cell[][];
}

export const FORMATS = ['csv', 'xlsx', 'json'] as const;
export type Format = (typeof FORMATS)[number];

/** An export before its format is chosen. */
export interface Document {
  /** The file's name, less its extension. May hold users' text. */
  title: string;
  sheet: Sheet;
  /** Facts about the export. JSON has them as fields and xlsx as a second sheet. */
  about: Record<string, string | number | boolean>;
  warnings: string[];
}

export interface ExportedFile {
  name: string;
  bytes: Uint8Array;
  warnings: string[];
}
