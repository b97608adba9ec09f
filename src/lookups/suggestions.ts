import { distance } from 'fastest-levenshtein';
import { folded } from './folding.ts';
import type { Entry } from './lookup.ts';

const MOST_SUGGESTIONS = 3;
const LONGEST_COMPARED = 100;
/** The share of a label's letters that may differ. */
const FARTHEST = 0.5;

function costOf(text: string, label: string): number {
  const edits = distance(text, label) / Math.max(text.length, label.length, 1);
  const isPart = Math.min(text.length, label.length) >= 3 && (label.includes(text) || text.includes(label));
  return isPart ? edits / 2 : edits;
}

/** Gives for a text the entries whose labels are nearest to it. */
export function suggester(entries: readonly Entry[]): (text: string) => Entry[] {
  const spelling = (text: string): string => folded(text.slice(0, LONGEST_COMPARED));
  const spelt = entries.map((entry) => ({
    entry,
    labels: entry.labels.flatMap((label) => (label ? spelling(label) : [])),
  }));
  return (text) => {
    const wanted = spelling(text);
    const near = spelt
      .map(({ entry, labels }) => ({ entry, cost: Math.min(...labels.map((label) => costOf(wanted, label))) }))
      .filter(({ cost }) => cost <= FARTHEST)
      .sort((one, other) => one.cost - other.cost);
    return [...new Map(near.map(({ entry }) => [entry.key, entry])).values()].slice(0, MOST_SUGGESTIONS);
  };
}
