import type { MapFeature } from '../layers/geojson.ts';
import type { Extent } from '../projects/project.ts';
import type { Detected } from '../tabular/table.ts';
import type { Convention } from '../tabular/values/conventions.ts';

/** How many ids and examples a list holds. Counts are always exact. */
export const LONGEST_LIST = 1000;

export interface Example {
  line: number;
  column: string | null;
  value: string | null;
  /** What is wrong with this very row, where the label does not say it all. */
  reason?: string;
}

export interface Violation {
  /** `structure` and `constraint` are checks of our own, as are some of the other three. */
  criteria_type: 'not_null' | 'format' | 'valid' | 'structure' | 'constraint';
  code: string;
  label: string;
  description?: string;
  severity: 'error' | 'warning';
  count: number;
  ids: string[];
  examples: Example[];
}

export interface Counts {
  rows: number;
  inserted: number;
  updated: number;
  unchanged: number;
  /** The rows left out of a partial import. */
  skipped: number;
}

export interface Report extends Counts {
  status: 'imported' | 'partial' | 'valid' | 'rejected';
  import_id?: string;
  /** The rows that have an error or are duplicates. */
  invalid: number;
  violations: Violation[];
  duplicates: { count: number; ids: string[] };
  detected: Detected & {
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

export interface ImportOutcome {
  report: Report;
  features: ResultFeature[];
  numberMatched: number;
  bbox?: Extent;
  /** The id under which the rejected rows can be downloaded. */
  rejectedId?: string;
  canUndo?: boolean;
}
