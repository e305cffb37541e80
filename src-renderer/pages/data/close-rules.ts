export const CLOSE_CHOICES = [
  ['auto', 'Automatic: skip stale rows'],
  ['last-row', 'Always the last row'],
] as const;
