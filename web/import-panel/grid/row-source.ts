import type { Geometry } from 'geojson';
import type { BrokenCheck, DraftColumn, DraftRow, RowChange, RowWindow } from '../../api/draft-api.ts';
import type { Choice, ChoiceList } from '../../api/import-api.ts';
import type { RowMark } from '../host.ts';

/** In the order in which the filters and the legend list them. */
export const CHANGES: RowChange[] = [
  'invalid',
  'inserted',
  'updated',
  'deleted',
  'missing',
  'unchanged',
  'skipped',
  'left_out',
];

export const WINDOW_ROWS = 100;

/** A check is named by its code and label, since its id can change with each edit. */
export interface GridFilter {
  change?: RowChange;
  check?: Pick<BrokenCheck, 'code' | 'label'>;
}

export interface GridColumn extends DraftColumn {
  /** The field's list, if it is short enough to be shown whole. */
  choices?: Choice[];
  search?(text: string): Promise<ChoiceList>;
}

export type Rows = Pick<RowWindow, 'total' | 'offset' | 'index' | 'rows'>;

/** What the grid shows: a draft as it was last checked, or the changes of an import. */
export interface RowSource {
  /** It stays the same when a draft is checked again. */
  id: string;
  fileName: string;
  columns: GridColumn[];
  counts: Partial<Record<RowChange, number>>;
  checks: BrokenCheck[];
  /** Only for an import. Its download has `count` changes, of which the grid may show only the first. */
  past?: { href: string; shown: number; count: number };
  rows(filter: GridFilter, place: { offset: number } | { line: number }): Promise<Rows>;
  marks(filter: GridFilter): Promise<RowMark[]>;
}

export function findCheck({ checks }: Pick<RowSource, 'checks'>, { check }: GridFilter): BrokenCheck | undefined {
  return checks.find(({ code, label }) => code === check?.code && label === check.label);
}

function moveOf(from: Geometry | undefined, to: Geometry): RowMark['move'] {
  return from?.type === 'Point' && to.type === 'Point' ? [from.coordinates, to.coordinates] : undefined;
}

export function marksOf(rows: DraftRow[]): RowMark[] {
  return rows.flatMap(({ line, change, problems, geometry, old_geometry }) => {
    const hasWarning = problems.some(({ severity }) => severity === 'warning');
    return geometry ? [{ line, change, hasWarning, geometry, move: moveOf(old_geometry, geometry) }] : [];
  });
}

export function valueText(value: unknown): string | null {
  if (value === null || value === undefined) return null;
  return typeof value === 'object' ? JSON.stringify(value) : String(value);
}
