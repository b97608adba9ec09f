// The changes of an update as lines of text.
import { excerpt } from '../common/text.ts';
import type { Change, Report } from '../imports/report/report.ts';
import { phrase, type Wording } from '../messages/phrase.ts';

const CHANGES_SHOWN = 20;
const LONGEST_VALUE = 60;

function valueText(value: unknown): Wording {
  return value === null ? phrase('cli.emptyCell') : excerpt(JSON.stringify(value), LONGEST_VALUE);
}

function changeLine({ kind, line, id, fields, moved_m }: Change): Wording {
  const details = Object.entries(fields).map(([field, values]) =>
    phrase('changes.field', { field, old: valueText(values.old), new: valueText(values.new) }),
  );
  if (moved_m !== null) details.push(phrase('changes.moved', { metres: moved_m }));
  const name = String(id ?? '?');
  const row =
    kind === 'updated'
      ? phrase('changes.updated', { id: name, line: line as number })
      : phrase(`changes.${kind}`, { id: name });
  const hasDetails = kind !== 'deleted' && details.length > 0;
  return phrase('cli.indented', { text: hasDetails ? phrase('changes.withDetails', { row, details }) : row });
}

export function changeLines({ changes = [] }: Report): Wording[] {
  if (changes.length === 0) return [];
  const lines = changes.slice(0, CHANGES_SHOWN).map(changeLine);
  if (changes.length > CHANGES_SHOWN) lines.push(phrase('cli.indented', { text: phrase('changes.more') }));
  return ['', phrase('changes.heading'), ...lines];
}
