// What one cell of the grid has to say.
import type { DraftRow, Edit, RowProblem } from '../../api/draft-api.ts';
import type { Choice } from '../../api/import-api.ts';
import { pageLanguage } from '../../words.ts';
import { type GridColumn, valueText } from './row-source.ts';

export interface Cell {
  value: string | null;
  /** Present where importing changes the stored value. */
  change?: { old: string | null; isBlanked: boolean };
  /** Present where the user has edited it: what the file holds. */
  original?: { value: string | null };
  isUnsaved: boolean;
  problems: RowProblem[];
}

/** In pixels. */
const WIDTHS = { character: 7.4, padding: 22, least: 72, most: 280 };

/** A stored key is shown by its label, as files usually have it. */
export function storedText(value: unknown, column?: GridColumn): string | null {
  const text = valueText(value);
  return column?.choices?.find(({ key }) => key === text)?.label ?? text;
}

/** The fields of a deleted row are its last values, which are no changes of their own. */
export function changedFields({ change, fields = {} }: DraftRow): NonNullable<DraftRow['fields']> {
  return change === 'deleted' ? {} : fields;
}

function changeOf(row: DraftRow, column: GridColumn): Cell['change'] {
  const fields = changedFields(row);
  if (!column.field || !Object.hasOwn(fields, column.field)) return undefined;
  const values = fields[column.field];
  return { old: storedText(values?.old, column), isBlanked: values?.new === null };
}

export function cellOf(row: DraftRow, column: GridColumn, index: number, unsaved: Edit[] = []): Cell {
  const typed = unsaved.findLast((edit) => edit.kind === 'cell' && edit.line === row.line && edit.column === index);
  if (typed?.kind === 'cell') return { value: typed.value, isUnsaved: true, problems: [] };
  const original = row.original?.[index];
  return {
    value: row.cells[index] ?? null,
    change: changeOf(row, column),
    original: original === undefined ? undefined : { value: original },
    isUnsaved: false,
    problems: row.problems.filter(({ columns }) => columns.includes(index)),
  };
}

export function worstOf(problems: RowProblem[]): RowProblem['severity'] | undefined {
  return problems.some(({ severity }) => severity === 'error') ? 'error' : problems[0]?.severity;
}

export function problemText({ label, reason }: RowProblem): string {
  return reason ? `${label} – ${reason}` : label;
}

export function distanceText(metres: number): string {
  const isFar = metres >= 1000;
  const unit = isFar ? 'kilometer' : 'meter';
  const amount = isFar ? metres / 1000 : metres;
  return amount.toLocaleString(pageLanguage(), { style: 'unit', unit, maximumSignificantDigits: 3 });
}

/** Wide enough for the header and for these rows, within limits. */
export function widthOf(column: GridColumn, index: number, rows: DraftRow[]): number {
  let characters = column.header.length + 1;
  for (const row of rows) {
    const { value, change } = cellOf(row, column, index);
    const oldLength = change ? (change.old?.length ?? 5) + 3 : 0;
    characters = Math.max(characters, (value?.length ?? 8) + oldLength);
  }
  return Math.round(Math.min(WIDTHS.most, Math.max(WIDTHS.least, characters * WIDTHS.character + WIDTHS.padding)));
}

/** A choice is written by its label, unless that could be taken for another choice. */
export function writtenChoices(choices: Choice[]): { value: string; text: string; key: string }[] {
  const uses = new Map<string, number>();
  for (const { key, label } of choices) {
    for (const text of new Set([key, label])) uses.set(text, (uses.get(text) ?? 0) + 1);
  }
  return choices.map(({ key, label }) => {
    const isDistinct = uses.get(label) === 1;
    return { key, value: isDistinct ? label : key, text: isDistinct ? label : `${label} (${key})` };
  });
}
