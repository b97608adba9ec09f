import type { Message } from '../../common/message.ts';
import { type Phrase, phrase, sentences, type Wording } from '../../messages/phrase.ts';
import type { ImportOutcome, Report } from './report.ts';

const MOST_CAUSES = 3;

function causesOf({ report, firstDuplicateLine }: ImportOutcome): Phrase[] {
  const errors = report.violations.filter(({ severity }) => severity === 'error');
  const causes = errors
    .slice(0, MOST_CAUSES)
    .map(({ label, examples }) => phrase('summary.cause', { label, line: examples[0]?.line ?? 1 }));
  if (errors.length > MOST_CAUSES) causes.push(phrase('summary.moreCauses', { count: errors.length - MOST_CAUSES }));
  if (firstDuplicateLine) {
    causes.push(phrase('summary.duplicates', { count: report.duplicates.count, line: firstDuplicateLine }));
  }
  return causes;
}

function rejection(outcome: ImportOutcome, writes: boolean): Wording {
  const { rows, invalid, violations } = outcome.report;
  const start = writes && phrase('summary.nothingImported');
  const errors = violations.filter(({ severity }) => severity === 'error');
  if (invalid === 0) return sentences(start, ...errors.map(({ label }) => label));
  const causes = causesOf(outcome).reduce((first, second) => phrase('summary.twoCauses', { first, second }));
  return sentences(start, phrase('summary.rejected', { invalid, rows, causes }));
}

function changes(
  { rows, inserted, updated, unchanged, skipped }: Report<Wording>,
  layer: string,
  writes: boolean,
): Phrase {
  const added = phrase(writes ? 'summary.imported' : 'summary.wouldBeImported', { count: inserted, layer });
  const counts = updated + unchanged === 0 ? added : phrase('summary.withUpdates', { added, updated, unchanged });
  if (skipped > 0) return phrase('summary.withSkipped', { counts, skipped, rows });
  return writes ? counts : phrase('summary.fileValid', { counts });
}

function missingText({ report: { missing: count }, missingKind }: ImportOutcome, writes: boolean): Phrase | undefined {
  if (!count) return undefined;
  if (missingKind === 'delete') return phrase(writes ? 'missing.deleted' : 'missing.wouldBeDeleted', { count });
  if (missingKind === 'set') return phrase(writes ? 'missing.marked' : 'missing.wouldBeMarked', { count });
  return phrase('missing.reported', { count });
}

function headline(outcome: ImportOutcome, layer: string, writes: boolean): Message<Wording> {
  const { report } = outcome;
  if (report.status === 'rejected') return { level: 'error', text: rejection(outcome, writes) };
  if (report.detected.format === 'table') {
    return { level: 'success', text: phrase('summary.storedValid', { count: report.rows, layer }) };
  }
  const counts = changes(report, layer, writes);
  const missing = missingText(outcome, writes);
  const text = missing ? phrase('missing.afterCounts', { counts, missing }) : counts;
  return { level: report.status === 'partial' ? 'warning' : 'success', text };
}

/** The summary first, then one message for each warning. */
export function messagesOf(outcome: ImportOutcome, layer: string, writes: boolean): Message<Wording>[] {
  const warnings = outcome.report.violations
    .filter(({ severity }) => severity === 'warning')
    .map(
      ({ label, count }): Message<Wording> => ({ level: 'warning', text: phrase('summary.warning', { label, count }) }),
    );
  if (outcome.isTrimmed) {
    const text = phrase('layers.answerTrimmed', { shown: outcome.features.length, count: outcome.numberMatched });
    warnings.push({ level: 'warning', text });
  }
  return [headline(outcome, layer, writes), ...warnings];
}
