import { plural } from '../common/text.ts';
import type { Report } from '../imports/report.ts';
import type { Message } from './result.ts';

const count = (number: number): string => number.toLocaleString('en');

function rejection({ rows, invalid, violations, duplicates }: Report, writes: boolean): string {
  const start = writes ? 'Nothing was imported. ' : '';
  if (invalid === 0) return start + violations.map(({ label }) => label).join(' ');
  const errors = violations.filter(({ severity }) => severity === 'error');
  const causes = [
    ...errors.slice(0, 3).map(({ label, examples }) => `${label} (line ${examples[0]?.line})`),
    ...(errors.length > 3 ? [`${errors.length - 3} more`] : []),
    ...(duplicates.count > 0 ? [plural(duplicates.count, 'duplicate')] : []),
  ];
  return `${start}${count(invalid)} of ${plural(rows, 'row')} rejected: ${causes.join('; ')}`;
}

function changes({ rows, inserted, updated, unchanged, skipped }: Report, layer: string, writes: boolean): string {
  const verb = writes ? '' : 'would be ';
  const main =
    updated + unchanged === 0
      ? `${plural(inserted, 'row')} ${verb}imported into ${layer}`
      : `${plural(inserted, 'row')} ${verb}imported into ${layer}, ${count(updated)} updated, ${count(unchanged)} unchanged`;
  if (skipped > 0) return `${main}; ${count(skipped)} of ${count(rows)} left out`;
  return writes ? main : `The file is valid: ${main}`;
}

/** The summary first, then one message for each warning. */
export function messagesOf(report: Report, layer: string, writes: boolean): Message[] {
  const { status, detected, rows, violations } = report;
  const text =
    status === 'rejected'
      ? rejection(report, writes)
      : detected.format === 'table'
        ? `${plural(rows, 'row')} of ${layer} checked: no error`
        : changes(report, layer, writes);
  const warnings = violations.filter(({ severity }) => severity === 'warning');
  return [
    { level: status === 'rejected' ? 'error' : status === 'partial' ? 'warning' : 'success', text },
    ...warnings.map(
      (warning): Message => ({ level: 'warning', text: `${warning.label} (${plural(warning.count, 'row')})` }),
    ),
  ];
}
