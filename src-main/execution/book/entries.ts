// Which entries count. A reversal or a correction only adds an entry, so taking one back restores
// exactly what stood before.

import { Refusal } from '../../common/refusal';
import type { Entry } from './book';

export interface Counted {
  /** In the order of booking, with each correction in the place of the entry that it corrects. */
  standing: (Entry & { place: number })[];
  /** The reversal because of which an entry does not count. */
  reversedBy: Map<number, number>;
}

/** A correction is logged as a reversal and then the right entry. The two stand or fall together. */
export function correctionAfter(entries: Entry[], at: number): Entry | undefined {
  const next = entries.at(at + 1);
  return entries[at].kind === 'reversal' && next?.replaces === entries[at].reverses
    ? next
    : undefined;
}

export function countEntries(entries: Entry[]): Counted {
  const reversedBy = new Map<number, number>();
  const undoneBy = new Map<number, number>();
  // From the newest, since a reversal may itself be reversed.
  for (let at = entries.length - 1; at >= 0; at--) {
    const { id, reverses } = entries[at];
    const correction = correctionAfter(entries, at);
    const undoing = undoneBy.get(correction?.id ?? id);
    if (undoing !== undefined) reversedBy.set(id, undoing);
    if (reverses === null || undoing !== undefined) continue;
    reversedBy.set(reverses, id);
    if (!correction) undoneBy.set(reverses, id);
  }
  const places = new Map<number | null, number>();
  for (const { id, replaces } of entries) places.set(id, places.get(replaces) ?? id);
  const standing = entries
    .filter(({ id, kind }) => kind !== 'reversal' && !reversedBy.has(id))
    .map((entry) => ({ ...entry, place: places.get(entry.id) ?? entry.id }))
    .sort((a, b) => a.place - b.place);
  return { standing, reversedBy };
}

/** An entry that can be reversed or corrected. */
export function changeableEntry(entries: Entry[], { reversedBy }: Counted, id: number): Entry {
  const at = entries.findIndex((entry) => entry.id === id);
  if (at < 0) throw new Refusal('not-found', `This portfolio's book has no entry ${id}.`);
  const reversal = reversedBy.get(id);
  if (reversal !== undefined)
    throw new Refusal('input', `Entry ${id} was already reversed, by entry ${reversal}.`);
  const correction = correctionAfter(entries, at);
  if (correction)
    throw new Refusal(
      'input',
      `Entry ${id} is part of the correction in entry ${correction.id}. Reverse that one.`,
    );
  return entries[at];
}
