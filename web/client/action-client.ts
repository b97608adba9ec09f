import type { Geometry } from 'geojson';
import type { Extent } from 'ol/extent.js';
import type Feature from 'ol/Feature.js';
import GeoJSON from 'ol/format/GeoJSON.js';
import WKT from 'ol/format/WKT.js';
import type OlGeometry from 'ol/geom/Geometry.js';
import Point from 'ol/geom/Point.js';
import { fromExtent } from 'ol/geom/Polygon.js';
import VectorLayer from 'ol/layer/Vector.js';
import type OlMap from 'ol/Map.js';
import { transformExtent } from 'ol/proj.js';
import VectorSource from 'ol/source/Vector.js';
import type { ActionResult } from '../../src/actions/result.ts';
import type { FailureBody } from '../../src/common/failure.ts';
import type { ActionView } from '../../src/http/map/project-view.ts';
import type { Scope } from '../../src/projects/action.ts';
import { isOfStoredRows, markersOf } from '../api/markers.ts';
import { failureBodyOf, requestJson } from '../api/requests.ts';
import { type ActionEvent, type EventMap, Events } from './events.ts';
import { flatStyleOf, problemStyle } from './result-style.ts';

export interface ActionClientOptions {
  map: OlMap;
  serviceUrl: string;
  actions: ActionView[];
  /** Such as `{ credentials: 'include' }`, or an `Authorization` header. */
  init?: RequestInit;
  /** The geometry is in EPSG:4326, and null when the result has none. `isCurrent` turns false once another action runs. */
  onSelect?(layerId: string, geometry: Geometry | null, isCurrent: () => boolean): unknown;
  /** Default: refreshes the source of the map's layer whose property `layerId` matches. */
  onRedraw?(layerId: string): unknown;
  /** The pixels that panels cover: top, right, bottom, left. */
  padding?(): number[];
}

export interface Run extends ActionEvent {
  wkt?: string | null;
  options?: Record<string, unknown> | null;
}

/** Sends Lizmap's fields, and gives the answer. */
export type Send = (fields: Record<string, unknown>) => Promise<ActionResult>;

const CLOSEST_METRES_PER_PIXEL = 0.35;

function eventOf({ action, layerId, featureId }: Run): ActionEvent {
  return { action, layerId, featureId };
}

/** Runs actions and shows their results on a map, one at a time. */
export class ActionClient {
  readonly events = new Events();
  readonly actionLayer = new VectorLayer({ source: new VectorSource(), zIndex: 10_000 });
  /** The action that is running, or whose result is shown. */
  active?: Run;
  readonly #options: ActionClientOptions;

  constructor(options: ActionClientOptions) {
    this.#options = options;
    options.map.addLayer(this.actionLayer);
  }

  getActions(scope: Scope = 'feature', layerId: string | null = null): ActionView[] {
    return this.#options.actions.filter(
      (action) => action.scope === scope && (scope === 'project' || !layerId || action.layers.includes(layerId)),
    );
  }

  getActionItemByName(name: string, scope: Scope = 'feature', layerId: string | null = null): ActionView | null {
    return this.getActions(scope, layerId).find((action) => action.name === name) ?? null;
  }

  /** Resolves to whether it gave a result. A failure is the event `actionFailed`. */
  async runLizmapAction(
    name: string,
    scope: Scope = 'feature',
    layerId: string | null = null,
    featureId: string | number | null = null,
    wkt: string | null = null,
    options: Record<string, unknown> | null = null,
  ): Promise<boolean> {
    const action = this.getActionItemByName(name, scope, layerId);
    if (action)
      return (await this.run({ action, layerId, featureId, wkt, options }).catch(() => undefined)) !== undefined;
    console.warn(`There is no ${scope} action "${name}" here that you may run.`);
    return false;
  }

  resetLizmapAction(): void {
    this.active = undefined;
    this.actionLayer.getSource()?.clear();
    this.events.triggerEvent('actionReset');
  }

  /** An answer that comes after a later action has started is given back and told of, but not drawn. */
  async run(run: Run, send: Send = (fields) => this.#post(fields)): Promise<ActionResult> {
    const { action, layerId, featureId, wkt = null, options = null } = run;
    this.begin(run);
    let result: ActionResult;
    try {
      result = await send({ name: action.name, layerId, featureId, wkt, options, ...this.viewFields() });
    } catch (error) {
      this.#tellIfLate(run, { messages: [], error: failureBodyOf(error) });
      this.showFailure(run, failureBodyOf(error));
      throw error;
    }
    // What it wrote is there, however late it says so.
    for (const callback of result.callbacks) if (callback.method === 'redraw') this.#redraw(callback.layerId);
    this.#tellIfLate(run, { messages: result.messages, error: result.errors });
    this.showResult(run, result);
    return result;
  }

  /** With `showResult` and `showFailure`, for a run whose request is sent by others, such as the import panel. */
  begin(run: Run): void {
    this.resetLizmapAction();
    this.active = run;
    this.events.triggerEvent('actionStarted', eventOf(run));
  }

  /** Gives the features that it has drawn, in the result's order. */
  showResult(run: Run, result: ActionResult): Feature[] {
    if (this.active !== run) return [];
    const { messages, report, errors } = result;
    const features = this.#draw(run, result);
    this.#followCallbacks(run, result);
    this.events.triggerEvent('actionResultReceived', { ...eventOf(run), features, messages, report });
    if (errors) this.events.triggerEvent('actionFailed', { ...eventOf(run), error: errors });
    return features;
  }

  showFailure(run: Run, error: FailureBody): void {
    if (this.active !== run) return;
    this.active = undefined;
    this.events.triggerEvent('actionFailed', { ...eventOf(run), error });
  }

  /** `extent` is in the map's projection. */
  zoomTo(extent: Extent): void {
    const view = this.#options.map.getView();
    const minResolution = CLOSEST_METRES_PER_PIXEL / (view.getProjection().getMetersPerUnit() ?? 1);
    const [width = 0, height = 0] = this.#options.map.getSize() ?? [];
    // A low map keeps room for the result. A panel at the bottom or on the left may cover half of a map.
    const most = [height / 4, width / 4, height * 0.6, width * 0.6];
    const covered = this.#options.padding?.() ?? [];
    const padding = most.map((limit, side) => Math.min((covered[side] ?? 0) + Math.min(40, height / 4), limit));
    if (extent.every(Number.isFinite)) view.fit(extent, { padding, minResolution, duration: 300 });
  }

  zoomToDegrees(extent4326: Extent): void {
    this.zoomTo(transformExtent(extent4326, 'EPSG:4326', this.#options.map.getView().getProjection(), 8));
  }

  /** Undefined where a part of it lies off the globe. */
  toWkt(geometry: OlGeometry): string | undefined {
    const featureProjection = this.#options.map.getView().getProjection();
    const wkt = new WKT().writeGeometry(geometry, { featureProjection, dataProjection: 'EPSG:4326', decimals: 9 });
    return /NaN|Infinity/.test(wkt) ? undefined : wkt;
  }

  /** What the user sees, as an action's function gets it. */
  viewFields(): { mapCenter?: string; mapExtent?: string } {
    const view = this.#options.map.getView();
    const center = view.getCenter();
    if (!center) return {};
    return { mapCenter: this.toWkt(new Point(center)), mapExtent: this.toWkt(fromExtent(view.calculateExtent())) };
  }

  dispose(): void {
    this.resetLizmapAction();
    this.#options.map.removeLayer(this.actionLayer);
  }

  #post(fields: Record<string, unknown>): Promise<ActionResult> {
    const { serviceUrl, init } = this.#options;
    const headers = new Headers(init?.headers);
    headers.set('Content-Type', 'application/json');
    // Else the server takes this page for Lizmap's, which needs its texts as HTML.
    headers.set('X-Qgs-Actions-Text', '1');
    return requestJson(serviceUrl, { ...init, method: 'POST', headers, body: JSON.stringify(fields) });
  }

  #tellIfLate(run: Run, outcome: Pick<EventMap['actionAnsweredLate'], 'messages' | 'error'>): void {
    if (this.active !== run) this.events.triggerEvent('actionAnsweredLate', { ...eventOf(run), ...outcome });
  }

  #redraw(layerId: string): void {
    const { onRedraw, map } = this.#options;
    if (onRedraw) onRedraw(layerId);
    else for (const layer of map.getAllLayers()) if (layer.get('layerId') === layerId) layer.getSource()?.refresh();
  }

  #draw(run: Run, result: ActionResult): Feature[] {
    const featureProjection = this.#options.map.getView().getProjection();
    const format = new GeoJSON({ featureProjection });
    // Editors' functions do not always say `"type": "Feature"`, and a source drops a feature whose id it has seen.
    const features = result.features.map(
      (feature) => format.readFeature({ ...feature, type: 'Feature', geometry: feature.geometry ?? null }) as Feature,
    );
    const areIdsDistinct = new Set(features.map((feature) => feature.getId())).size === features.length;
    if (!areIdsDistinct) for (const feature of features) feature.setId(undefined);
    const { report } = result;
    if (report && (report.status === 'rejected' || isOfStoredRows(report))) {
      const styles = { error: problemStyle('error'), warning: problemStyle('warning') };
      for (const [index, { severity }] of markersOf(result).entries()) {
        features[index]?.setStyle(styles[severity ?? 'error']);
      }
    }
    try {
      this.actionLayer.setStyle(flatStyleOf(run.action.style));
    } catch (error) {
      console.warn(`The style of the action "${run.action.name}" is not valid.`, error);
      this.actionLayer.setStyle(flatStyleOf());
    }
    this.actionLayer.getSource()?.addFeatures(features);
    return features;
  }

  #followCallbacks(run: Run, result: ActionResult): void {
    const geometries = result.features.flatMap(({ geometry }) =>
      geometry?.type === 'GeometryCollection' ? geometry.geometries : (geometry ?? []),
    );
    if (result.bbox && (result.report || result.callbacks.some(({ method }) => method === 'zoom')))
      this.zoomToDegrees(result.bbox);
    for (const callback of result.callbacks) {
      if (callback.method !== 'select') continue;
      this.#options.onSelect?.(
        callback.layerId,
        geometries.length > 0 ? { type: 'GeometryCollection', geometries } : null,
        () => this.active === run,
      );
    }
  }
}
