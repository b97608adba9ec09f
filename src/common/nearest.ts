import { distance } from 'fastest-levenshtein';

const LONGEST_COMPARED = 200;

/** The candidate that `name` most likely misspells, if any is close. */
export function nearest(name: string, candidates: Iterable<string>): string | undefined {
  const wanted = name.slice(0, LONGEST_COMPARED).toLowerCase();
  let best: { candidate: string; cost: number } | undefined;
  for (const candidate of candidates) {
    const other = candidate.slice(0, LONGEST_COMPARED).toLowerCase();
    const edits = distance(wanted, other) / Math.max(wanted.length, other.length, 1);
    const contained = Math.min(wanted.length, other.length) >= 3 && (other.includes(wanted) || wanted.includes(other));
    const cost = contained ? edits / 2 : edits;
    if (cost <= 0.5 && (!best || cost < best.cost)) best = { candidate, cost };
  }
  return best?.candidate;
}
