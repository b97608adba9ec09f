import type { Report } from '../../api/import-api.ts';
import { pageLanguage } from '../../words.ts';
import { say } from '../words.ts';

const DATE_FORMATS = {
  'DD/MM/YYYY': 'panel.dayFirst',
  'MM/DD/YYYY': 'panel.monthFirst',
  'YYYY-MM-DD': 'panel.yearFirst',
} as const;

export const DATE_FORMAT_NAMES = Object.keys(DATE_FORMATS);

export function dateFormatText(format: string): string {
  return Object.hasOwn(DATE_FORMATS, format) ? say(DATE_FORMATS[format as keyof typeof DATE_FORMATS]) : format;
}

export function delimiterText(delimiter: string): string {
  if (delimiter === ',') return say('panel.comma');
  if (delimiter === ';') return say('panel.semicolon');
  return delimiter === '\t' || delimiter === 'tab' ? say('panel.tab') : delimiter;
}

export function sizeText(bytes: number): string {
  const isSmall = bytes < 1e6;
  const amount = bytes / (isSmall ? 1e3 : 1e6);
  const unit = isSmall ? 'kilobyte' : 'megabyte';
  return amount.toLocaleString(pageLanguage(), { style: 'unit', unit, maximumFractionDigits: 1 });
}

export function countsText(
  counts: Pick<Report, 'inserted' | 'updated' | 'unchanged' | 'skipped' | 'deleted' | 'missing'>,
): string {
  const absent = counts.deleted > 0 ? 'deleted' : 'missing';
  const others = (['updated', absent, 'unchanged', 'skipped'] as const).filter((kind) => counts[kind] > 0);
  const kinds = counts.inserted > 0 || others.length === 0 ? ['inserted' as const, ...others] : others;
  return kinds.map((kind) => say(`panel.count.${kind}`, { count: counts[kind] })).join(', ');
}
