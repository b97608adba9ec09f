// The JSON of the draft routes. docs/drafts.md explains it.
import type { Geometry } from 'geojson';
import type { ActionResult, Link, Message } from '../actions/result.ts';
import type { FailureBody } from '../common/failure.ts';
import type { Report } from '../imports/report/report.ts';
import type { FileOptions } from '../projects/action.ts';
import type { Extent } from '../projects/project.ts';

/** `rejected` is an approver's refusal. Such a draft can be edited and sent again. */
export type DraftStatus = 'open' | 'pending' | 'importing' | 'imported' | 'rejected';

/** `column` is a place among the file's columns, from 0. Values are written as in the file; null empties a cell. */
export type Edit =
  | { kind: 'cell'; line: number; column: number; value: string | null }
  | { kind: 'replace'; column: number; from: string | null; to: string | null }
  | { kind: 'leave_out'; line: number }
  | { kind: 'keep'; line: number }
  | { kind: 'move'; line: number; longitude: number; latitude: number };

/** An edit of a column is kept with that column's header. */
export type StoredEdit = Edit & { header?: string };

/** The body of `PATCH drafts/ID`. It is applied in this order. An empty one checks the draft again. */
export interface DraftPatch {
  /** The request is refused if the draft has another revision by now. */
  revision?: number;
  /** How many of the latest edits to take back. */
  undo?: number;
  /** In place of all the reading settings. */
  settings?: FileOptions;
  /** In place of the values of the action's inputs. */
  options?: Record<string, unknown>;
  edits?: Edit[];
}

/** The body of `POST drafts/ID/import`, `/approve` and `/reject`. */
export interface DraftDecision {
  /** Of the changes that the user has seen. Nothing is written if they are others by now. */
  digest?: string;
  /** Only for `/import`. */
  partial?: boolean;
  /** Only for `/approve` and `/reject`. */
  comment?: string;
}

export interface DraftSummary {
  id: string;
  status: DraftStatus;
  /** Grows with each change to the settings or the edits. */
  revision: number;
  action: string;
  action_title: string;
  /** The layer and the feature that were clicked. */
  action_layer_id: string | null;
  feature_id: string | null;
  /** The layer that takes the rows. */
  layer_id: string;
  login: string;
  file_name: string;
  file_bytes: number;
  file_checksum: string;
  edit_count: number;
  created_at: string;
  updated_at: string;
  expires_at: string;
  submitted_at: string | null;
  /** Who approved or rejected it, and what they wrote. */
  decided_by: string | null;
  comment: string | null;
  /** Importing it ends in `pending`. */
  needs_approval: boolean;
  /** What the caller may do with it now. */
  can: { edit: boolean; import: boolean; approve: boolean; delete: boolean };
}

/** The answer of `GET drafts`, the newest first. */
export interface DraftList {
  /** The caller's own. */
  drafts: DraftSummary[];
  /** Those that wait for the caller's approval. */
  to_approve: DraftSummary[];
  to_approve_count: number;
}

export interface DraftColumn {
  header: string;
  /** The field or the coordinate that it fills. Absent for a column that is not imported. */
  field?: string;
  /** Such as `text`, `integer`, `number`, `boolean` or `date`. */
  type?: string;
  /** The field's alias, or its name. */
  title?: string;
  /** Its values come from a list, which `GET choices` gives. */
  has_list?: boolean;
}

/** What importing does with a row. `skipped` is a duplicate. `deleted` and `missing` are stored rows that the file lacks. */
export type RowChange =
  'inserted' | 'updated' | 'unchanged' | 'invalid' | 'left_out' | 'skipped' | 'deleted' | 'missing';

/** A check that some rows break. `id` is the value of the filter `check`. */
export interface BrokenCheck<Text = string> {
  id: number;
  code: string;
  label: Text;
  severity: 'error' | 'warning';
  count: number;
}

/** What the latest check has found. */
export interface DraftFindings<Text = string> {
  report: Report<Text>;
  messages: Message<Text>[];
  bbox?: Extent;
  /** Stands for the changes that importing would make. */
  digest: string;
  columns: DraftColumn[];
  checks: BrokenCheck<Text>[];
  /** How many rows have each kind of change. Unlike the report's counts, these also hold while rows are invalid. */
  counts: Record<RowChange, number>;
  /** The edits `move` and `leave_out` are possible, and so is a partial import. */
  allows: { move: boolean; leave_out: boolean; partial: boolean };
}

/** The findings are absent while it is being checked, if it cannot be checked, and once it is imported. */
export interface DraftDocument extends DraftSummary, Partial<DraftFindings> {
  settings: FileOptions;
  options: Record<string, unknown>;
  /** It was sent for approval as a partial import. */
  partial: boolean;
  edits: StoredEdit[];
  /** Why it cannot be checked, or why its latest import failed. */
  errors?: FailureBody;
  /** Present while it is being checked or imported. */
  progress?: { percent: number; message: string };
  /** The answer of its latest import, until it is edited again. */
  outcome?: ActionResult;
  links: Link[];
}

/** The query of `GET drafts/ID/rows` and `/positions`. A row must pass every filter. */
export interface RowFilter {
  /** One or more, separated by commas. */
  change?: RowChange[];
  /** The `id` of one of the draft's `checks`. */
  check?: number;
  /** The code of a rule or of a check. */
  rule?: string;
  /** Only rows with an error or a warning. */
  problems?: boolean;
}

export interface RowQuery extends RowFilter {
  offset?: number;
  /** Default 100, at most 1,000. */
  limit?: number;
  /** In place of `offset`: the window that holds this line. It starts at a multiple of `limit`. */
  line?: number;
}

export interface RowProblem {
  /** The `id` of one of the draft's `checks`. */
  check: number;
  code: string;
  severity: 'error' | 'warning';
  label: string;
  reason?: string;
  /** The cells that it is about. Empty when it is about the whole row. */
  columns: number[];
}

export interface DraftRow {
  /** Negative for a stored row that the file lacks. Those come last. */
  line: number;
  change: RowChange;
  /** With the edits applied. */
  cells: (string | null)[];
  /** By column: what the file holds, where an edit has changed it. */
  original?: Record<number, string | null>;
  problems: RowProblem[];
  /** Of the stored row that is updated, deleted or missing. */
  id?: string | number;
  /** By field: the values that change in that row. */
  fields?: Record<string, { old: unknown; new: unknown }>;
  /** In EPSG:4326. */
  geometry: Geometry | null;
  /** Where the stored row is, if it moves. */
  old_geometry?: Geometry;
  moved_m?: number;
  /** The row alone would pass `[limits] answer_bytes`, so its long cells are cut and it has no geometry. */
  trimmed?: true;
}

export interface RowWindow {
  revision: number;
  /** When it differs from the draft's, the layer has changed: read the draft again. */
  digest: string;
  /** How many rows pass the filter. */
  total: number;
  offset: number;
  /** The place of `line` among those rows, or null if it is not among them. */
  index?: number | null;
  /** Fewer than `limit` where more would pass `[limits] answer_bytes`. */
  rows: DraftRow[];
}

/** A point of the row in EPSG:4326. The last two say where the stored row is, if it moves. */
export type RowPosition = [
  line: number,
  change: RowChange,
  hasWarning: 0 | 1,
  longitude: number,
  latitude: number,
  oldLongitude?: number,
  oldLatitude?: number,
];

export interface DraftPositions {
  revision: number;
  digest: string;
  /** Of all the rows that pass the filter and have a geometry. */
  positions: RowPosition[];
  /** By line: the geometries that are not points, up to `[limits] map_features` of them. */
  shapes: Record<number, Geometry>;
  /** Rows were left out because of `[limits] answer_bytes`. */
  trimmed: boolean;
}
