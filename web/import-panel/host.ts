// What passes between the panel and the page that mounts it.
import type { Geometry, Position } from 'geojson';
import type { FailureBody } from '../../src/common/failure.ts';
import type { ActionView } from '../../src/http/map/project-view.ts';
import type { DraftList, DraftSummary, RowChange } from '../api/draft-api.ts';
import type { ActionResult } from '../api/import-api.ts';
import type { Marker } from '../api/markers.ts';

export type PanelAction = Pick<ActionView, 'name' | 'title' | 'type'> &
  Partial<Pick<ActionView, 'description' | 'confirm' | 'targetLayerId'>>;

/** An `import` or `validate` action, and where it was started. It must survive `JSON.stringify`. */
export interface Target {
  action: PanelAction;
  layerId?: string | null;
  featureId?: string | number | null;
  /** How the user knows the feature, such as "Hydrants: H12". */
  featureName?: string;
  /** What the user drew for the action, in EPSG:4326. */
  wkt?: string | null;
  /** The values of the action's `inputs`. */
  options?: Record<string, unknown> | null;
  /** The user approves this action's drafts, and may not run it. */
  isOnlyToApprove?: boolean;
}

/** A row of the grid, on the map. */
export interface RowMark {
  line: number;
  change: RowChange;
  hasWarning: boolean;
  geometry: Geometry;
  /** If the row moves: from where it is stored, to where it goes. */
  move?: [from: Position, to: Position];
}

export interface MapRows {
  marks: RowMark[];
  /** The rows are those of another file or another filter, so the map should bring them into view. */
  isNew: boolean;
  /** The kinds of change among the marks, named in the page's language. */
  legend: { change: RowChange | 'move'; label: string }[];
  /** For the map to call when the user clicks a mark. */
  pick(line: number): void;
}

export interface SelectedRow {
  geometry: Geometry;
  /** Present if the user may drag the row's point. For the map to call when the point is dropped. */
  move?(longitude: number, latitude: number): void;
}

/** The host's own table of a layer's rows. */
export interface HostTable {
  has(layerId: string): boolean;
  /** Shows the rows that the import added or updated. */
  open(layerId: string, importId: string): void;
}

/** All coordinates are in EPSG:4326. */
export interface HostMap {
  /** Draws the markers in place of the earlier ones. `result.bbox` holds them all. */
  show(markers: Marker[], result: ActionResult, target: Target): void;
  clear(): void;
  zoomTo(marker: Marker): void;
  /** The layer's rows have changed. */
  redraw(layerId: string): void;
  /** Draws the grid's rows in place of the earlier ones. `undefined` erases them. */
  showRows?(rows: MapRows | undefined): void;
  /** Makes the grid's selected row stand out, and lets the user drag it. */
  selectRow?(row: SelectedRow | undefined): void;
  /** With one, an import's report and the history lead to the imported rows. */
  table?(): HostTable | undefined;
  /** As WKT, for an action whose function wants to know what the user sees. */
  view?(): { mapCenter?: string; mapExtent?: string };
}

export interface Host {
  /** The folder of the action routes, with the project: `/index.php/action/?repository=demo&project=town`. */
  baseUrl: string;
  map: HostMap;
}

/** Where `isShown` is false, the user cannot see the outcome in the panel, and the host may want to tell them. */
export type PanelEvent =
  | { type: 'opened' | 'closed' | 'started' | 'draftsChanged'; target: Target }
  | { type: 'finished'; target: Target; isShown: boolean; result: ActionResult }
  | { type: 'failed'; target: Target; isShown: boolean; failure: FailureBody };

export interface MountOptions {
  /** Keeps apart what is remembered for the users of one browser. */
  login?: string;
  /** A wide place for the grid, such as along the bottom of the map. Without one, and on a phone, it is in the panel. */
  gridElement?: Element;
  onEvent?(event: PanelEvent): void;
}

export interface PanelHandle {
  open(target: Target): void;
  /** The user's drafts in the project, and those that wait for their approval. */
  listDrafts(): Promise<DraftList>;
  /** Shows one of those. Give its `action` if the user may run it. */
  openDraft(draft: DraftSummary, action?: PanelAction): void;
  /** What is under way goes on. */
  close(): void;
  /** Whether `open` would come back to work that is under way, or to an outcome that the user has not seen. */
  has(target: Target): boolean;
  /** Comes back to the draft, the import or the outcome that was there before a reload. */
  resume(): void;
  /** Shows what is wrong with a marker's row, by the marker's index. Gives false if nothing is. */
  pick(index: number): boolean;
  /** Removes the panel and its markers. What is under way on the server goes on. */
  dispose(): void;
}

export function keyOf({ action, layerId, featureId }: Target): string {
  return JSON.stringify([action.name, layerId ?? null, String(featureId ?? '')]);
}

export function targetOf(draft: DraftSummary, action?: PanelAction): Target {
  return {
    action: action ?? { name: draft.action, title: draft.action_title, type: 'import', targetLayerId: draft.layer_id },
    layerId: draft.action_layer_id,
    featureId: draft.feature_id,
    isOnlyToApprove: draft.can.approve && !action,
  };
}
