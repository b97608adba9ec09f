import type { Remedies } from '../../common/citing.ts';
import type { MapFeature } from '../../layers/geojson.ts';
import type { Choice } from '../../lookups/lookup.ts';
import type { Wording } from '../../messages/phrase.ts';
import type { Extent } from '../../projects/project.ts';
import type { Detected } from '../../tabular/table.ts';
import type { Convention } from '../../tabular/values/conventions.ts';

/** How many ids and examples a list holds. Counts are always exact. */
export const LONGEST_LIST = 1000;

export interface Example<Text = string> {
  line: number;
  column: string | null;
  value: string | null;
  /** What is wrong with this very row, where the label does not say it all. */
  reason?: Text;
}

export interface Violation<Text = string> extends Remedies {
  /** `structure` and `constraint` are checks of our own, as are some of the other three. */
  criteria_type: 'not_null' | 'format' | 'valid' | 'structure' | 'constraint';
  code: string;
  label: Text;
  description?: Text;
  severity: 'error' | 'warning';
  count: number;
  ids: Text[];
  examples: Example<Text>[];
}

/** A cell that a field's list does not settle. */
export interface UnknownValue {
  value: string;
  count: number;
  /** The nearest labels, or all that it may mean. */
  suggestions: Choice[];
  /** It means more than one entry. */
  ambiguous?: boolean;
}

export interface Counts {
  rows: number;
  inserted: number;
  updated: number;
  unchanged: number;
  /** The rows left out of a partial import. */
  skipped: number;
  /** The stored rows that the file lacks, and how many of them are deleted. Both are 0 unless `missing_rows` is set. */
  missing: number;
  deleted: number;
}

/** What an update does to one stored row. */
export interface Change {
  kind: 'updated' | 'deleted' | 'missing';
  /** Null for a row that the file lacks. */
  line: number | null;
  id: string | number | null;
  /** The values that change. */
  fields: Record<string, { old: unknown; new: unknown }>;
  /** Null unless the geometry changes from one place to another. */
  moved_m: number | null;
}

/** Its texts are `Wording`s until an entrance renders them. */
export interface Report<Text = string> extends Counts {
  status: 'imported' | 'partial' | 'valid' | 'rejected' | 'pending';
  import_id?: string;
  /** Of the draft that waits for approval. The counts then say what approving it would do. */
  draft_id?: string;
  /** The rows that have an error or are duplicates. */
  invalid: number;
  /** The field whose values are in each `ids`. Without one, they are line numbers. */
  id_field?: string;
  violations: Violation<Text>[];
  /** By field. */
  unknown_values?: Record<string, UnknownValue[]>;
  /** The optional fields that the file lacks, by the headers that they would have. */
  absent_fields?: string[];
  /** The file's columns that nothing reads. */
  unused_columns?: string[];
  duplicates: { count: number; ids: Text[] };
  /** The first of them. Absent for an import that only inserts. */
  changes?: Change[];
  detected: Omit<Detected, 'format'> & {
    /** `table` when the layer's stored rows were checked. */
    format: Detected['format'] | 'table';
    columns: Record<string, string>;
    source_srid?: number;
    /** By header: decimal commas, and dates that have the day or the month first. */
    conventions?: Record<string, Convention>;
  };
}

export interface ResultFeature extends MapFeature {
  /** Where a row came from, and the codes of what it breaks. */
  source?: { line: number; violations: string[] };
}

/** How much an answer may hold. */
export interface AnswerLimits {
  readonly mostFeatures: number;
  readonly answerBytes: number;
}

export interface ImportOutcome {
  report: Report<Wording>;
  /** The line of the first row that the table already has. */
  firstDuplicateLine?: number;
  /** What has become of the stored rows that the file lacks. */
  missingKind?: 'report' | 'delete' | 'set';
  features: ResultFeature[];
  /** Features were left out because of their size. */
  isTrimmed?: boolean;
  numberMatched: number;
  bbox?: Extent;
  /** The id under which the rejected rows can be downloaded. */
  rejectedId?: string;
  /** The id under which all the changes can be downloaded. */
  changesId?: string;
  canUndo?: boolean;
}
