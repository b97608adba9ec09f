// What passes between the panel and the page that mounts it.
import type { FailureBody } from '../../src/common/failure.ts';
import type { ActionView } from '../../src/http/map/project-view.ts';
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
}

/** All coordinates are in EPSG:4326. */
export interface HostMap {
  /** Draws the markers in place of the earlier ones. `result.bbox` holds them all. */
  show(markers: Marker[], result: ActionResult, target: Target): void;
  clear(): void;
  zoomTo(marker: Marker): void;
  /** The layer's rows have changed. */
  redraw(layerId: string): void;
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
  | { type: 'opened' | 'closed' | 'started'; target: Target }
  | { type: 'finished'; target: Target; isShown: boolean; result: ActionResult }
  | { type: 'failed'; target: Target; isShown: boolean; failure: FailureBody };

export interface MountOptions {
  /** Keeps one user from resuming the jobs of another in the same browser. */
  login?: string;
  onEvent?(event: PanelEvent): void;
}

export interface PanelHandle {
  open(target: Target): void;
  /** What is under way goes on. */
  close(): void;
  /** Whether `open` would come back to work that is under way, or to an outcome that the user has not seen. */
  has(target: Target): boolean;
  /** Picks up the jobs that were running before a reload. */
  resume(): void;
  /** Shows what is wrong with a marker's row, by the marker's index. Gives false if nothing is. */
  pick(index: number): boolean;
  /** Removes the panel and its markers. What is under way on the server goes on. */
  dispose(): void;
}

export function keyOf({ action, layerId, featureId }: Target): string {
  return JSON.stringify([action.name, layerId ?? null, String(featureId ?? '')]);
}
