/** A record less one key, or undefined if that empties it, so that study files stay short. */
export function without<Value>(
  record: Record<string, Value> | undefined,
  key: string,
): Record<string, Value> | undefined {
  const rest = Object.entries(record ?? {}).filter(([other]) => other !== key);
  return rest.length > 0 ? Object.fromEntries(rest) : undefined;
}
