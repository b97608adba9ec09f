// The temporary tables of one import, each with the alias that it has in every statement. They end with the transaction.

/** The file's rows: the line, a column for each slot, and the geometry. */
export const STAGED = {
  table: 'pg_temp.qgs_staged',
  alias: 'staged',
  from: 'pg_temp.qgs_staged AS staged',
  line: 'staged._line',
  /** In the table's CRS. */
  geometry: 'staged._geom',
  /** The ids of the slots whose cell could not be read. */
  unreadable: 'staged._unreadable',
} as const;

/** A row for each problem of each line. */
export const PROBLEMS = {
  table: 'pg_temp.qgs_problems',
  from: 'pg_temp.qgs_problems AS problem',
  line: 'problem.line',
  /** The id of a `ProblemKind`. */
  kind: 'problem.kind',
  /** What is wrong with this very row: see `notes.ts`. */
  note: 'problem.note',
} as const;

/** The table's rows that the file's rows meet. */
export const MATCHES = {
  table: 'pg_temp.qgs_matches',
  alias: 'matched',
  from: 'pg_temp.qgs_matches AS matched',
  line: 'matched.line',
  isChanged: 'matched.is_changed',
} as const;

/** The column of `MATCHES` that holds this part of the stored row's key. */
export function matchKeyName(place: number): string {
  return `key${place}`;
}

/** The stored rows that the file lacks, under `missing_rows`. The key is a text, as in the history. */
export const MISSING = {
  table: 'pg_temp.qgs_missing',
  from: 'pg_temp.qgs_missing AS missing',
  key: 'missing.key',
} as const;

/** A row for each stored row that changes: `kind`, `line`, `id` and `fields` as JSON texts, `moved_m`, and two shapes. */
export const CHANGES = {
  table: 'pg_temp.qgs_changes',
  from: 'pg_temp.qgs_changes AS change',
  oldShape: 'change.old_shape',
  /** NULL unless the row moves. */
  newShape: 'change.new_shape',
  /** As in `MISSING`. NULL for a row that the file has. */
  missingKey: 'change.missing_key',
} as const;

/** The rows of an export that its user has not touched. They are moved here from `STAGED`. */
export const UNTOUCHED = { table: 'pg_temp.qgs_untouched', line: 'line', geometry: 'shape' } as const;

/** The alias of a row of the target table. */
export const STORED = 'stored';
