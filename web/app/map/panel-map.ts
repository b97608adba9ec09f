// The import panel's map functions for OpenLayers. It needs nothing of the page but the map.
import type { Geometry as GeoJsonGeometry } from 'geojson';
import { type Extent, getCenter } from 'ol/extent.js';
import Feature from 'ol/Feature.js';
import GeoJSON from 'ol/format/GeoJSON.js';
import type Geometry from 'ol/geom/Geometry.js';
import Translate from 'ol/interaction/Translate.js';
import VectorLayer from 'ol/layer/Vector.js';
import type OlMap from 'ol/Map.js';
import type { Pixel } from 'ol/pixel.js';
import { toLonLat } from 'ol/proj.js';
import VectorSource from 'ol/source/Vector.js';
import type { HostMap, MapRows, Marker, RowMark, SelectedRow } from '../../import-panel/index.ts';
import { legendControl } from './row-legend.ts';
import { MOVE_STYLE, markStyle, SELECTION_STYLE } from './row-styles.ts';

export interface PanelMapOptions {
  /** Default: refreshes the source of the map's layer whose property `layerId` matches. */
  redraw?(layerId: string): void;
  /** The pixels of the map that panels cover: top, right, bottom, left. */
  padding?(): number[];
  /** Give it the panel's `pick`. */
  pickMarker?(index: number): boolean;
}

const FORMAT = new GeoJSON();
const Z_INDEX = 10_001;
const CLOSEST_METRES_PER_PIXEL = 0.35;
/** In pixels. */
const MARGIN = 40;
const REACH = 8;

export class PanelMap implements HostMap {
  readonly #map: OlMap;
  readonly #options: PanelMapOptions;
  readonly #markers = new VectorSource();
  readonly #rows = new VectorSource();
  readonly #selection = new VectorSource();
  readonly #markerLayer = new VectorLayer({ source: this.#markers, zIndex: Z_INDEX });
  readonly #rowLayer = new VectorLayer({ source: this.#rows, zIndex: Z_INDEX, properties: { name: 'import rows' } });
  readonly #selectionLayer = new VectorLayer({
    source: this.#selection,
    zIndex: Z_INDEX + 1,
    style: SELECTION_STYLE,
    updateWhileInteracting: true,
  });
  readonly #dragging = new Translate({ layers: [this.#selectionLayer], hitTolerance: REACH });
  readonly #legend = legendControl();
  #shown?: MapRows;
  #selected?: SelectedRow;

  constructor(map: OlMap, options: PanelMapOptions = {}) {
    this.#map = map;
    this.#options = options;
    for (const layer of [this.#markerLayer, this.#rowLayer, this.#selectionLayer]) map.addLayer(layer);
    map.addControl(this.#legend.control);
    this.#dragging.on('translateend', ({ coordinate, startCoordinate, features }) => {
      const [dx = 0, dy = 0] = coordinate.map((value, axis) => value - (startCoordinate[axis] ?? 0));
      const isClick = Math.hypot(dx, dy) < 3 * (map.getView().getResolution() ?? 0);
      if (isClick) this.selectRow(this.#selected);
      else this.#drop(features.item(0) as Feature);
    });
  }

  show(markers: Marker[]): void {
    const features = markers.map(({ geometry, severity }, index) => {
      const feature = new Feature({ geometry: geometry ? this.#read(geometry) : undefined, index });
      feature.setStyle(markStyle(severity === 'error' ? 'invalid' : 'inserted', severity === 'warning'));
      return feature;
    });
    this.#markers.clear();
    this.#markers.addFeatures(features);
    if (!this.#shown) this.#fit(this.#markers.getExtent());
  }

  clear(): void {
    this.#markers.clear();
  }

  zoomTo({ geometry }: Marker): void {
    if (geometry) this.#fit(this.#read(geometry).getExtent());
  }

  redraw(layerId: string): void {
    if (this.#options.redraw) this.#options.redraw(layerId);
    else for (const layer of this.#layersOf(layerId)) layer.getSource()?.refresh();
  }

  /** They stand for the same rows as a report's markers, which are hidden meanwhile. */
  showRows(rows: MapRows | undefined): void {
    this.#shown = rows;
    this.#markerLayer.setVisible(!rows);
    this.#rows.clear(true);
    this.#rows.addFeatures(rows?.marks.flatMap((mark) => this.#featuresOf(mark)) ?? []);
    this.#legend.show(rows);
    if (rows?.isNew) this.#fit(this.#rows.getExtent());
  }

  selectRow(row: SelectedRow | undefined): void {
    const hasMoved = JSON.stringify(row?.geometry) !== JSON.stringify(this.#selected?.geometry);
    this.#selected = row;
    this.#selection.clear();
    // The latest interaction is asked first, so a drag on the point does not pan the map.
    this.#map.removeInteraction(this.#dragging);
    this.#map.getViewport()?.classList.remove('ol-grab');
    if (!row) return;
    const geometry = this.#read(row.geometry);
    this.#selection.addFeature(new Feature(geometry));
    if (row.move) this.#map.addInteraction(this.#dragging);
    if (hasMoved) this.#bringIntoView(geometry);
  }

  /** For a click on the map. Gives whether a row or a marker lies there, which the panel then shows. */
  pickAt(pixel: Pixel): boolean {
    const layerFilter = (layer: unknown): boolean => layer === this.#rowLayer || layer === this.#markerLayer;
    const [hit] = this.#map.getFeaturesAtPixel(pixel, { layerFilter, hitTolerance: REACH });
    if (!hit) return false;
    if (!this.#shown) return this.#options.pickMarker?.(hit.get('index')) ?? false;
    this.#shown.pick(hit.get('line'));
    return true;
  }

  #layersOf(layerId: string): ReturnType<OlMap['getAllLayers']> {
    return this.#map.getAllLayers().filter((layer) => layer.get('layerId') === layerId);
  }

  #read(geometry: GeoJsonGeometry): Geometry {
    return FORMAT.readGeometry(geometry, { featureProjection: this.#map.getView().getProjection() }) as Geometry;
  }

  #featuresOf({ line, change, hasWarning, geometry, move }: RowMark): Feature[] {
    const shape = this.#read(geometry);
    // A wrong position may have no place in the map's projection.
    if (!shape.getExtent().every(Number.isFinite)) return [];
    const mark = new Feature({ geometry: shape, line, change });
    mark.setStyle(markStyle(change, hasWarning));
    if (!move) return [mark];
    const path = new Feature({ geometry: this.#read({ type: 'LineString', coordinates: move }), line, change: 'move' });
    path.setStyle(MOVE_STYLE);
    return [mark, path];
  }

  #drop(feature: Feature): void {
    const [x = 0, y = 0] = feature.getGeometry()?.getExtent() ?? [];
    const [longitude = 0, latitude = 0] = toLonLat([x, y], this.#map.getView().getProjection());
    this.#selected?.move?.(longitude, latitude);
  }

  #bringIntoView(geometry: Geometry): void {
    const view = this.#map.getView();
    const extent = geometry.getExtent();
    if (!extent.every(Number.isFinite)) return;
    const [top = 0, right = 0, bottom = 0, left = 0] = this.#covered().map(
      (pixels) => pixels * (view.getResolution() ?? 0),
    );
    const [west = 0, south = 0, east = 0, north = 0] = view.calculateExtent(this.#map.getSize());
    if (geometry.intersectsExtent([west + left, south + bottom, east - right, north - top])) return;
    const [x = 0, y = 0] = getCenter(extent);
    view.animate({ center: [x + (right - left) / 2, y + (top - bottom) / 2], duration: 200 });
  }

  #covered(): number[] {
    return this.#options.padding?.() ?? [0, 0, 0, 0];
  }

  #fit(extent: Extent | null): void {
    if (!extent?.every(Number.isFinite)) return;
    // The grid may just have taken a part of the map's room.
    this.#map.updateSize();
    const view = this.#map.getView();
    const margin = Math.min(MARGIN, (this.#map.getSize()?.[1] ?? 0) / 5);
    const minResolution = CLOSEST_METRES_PER_PIXEL / (view.getProjection().getMetersPerUnit() ?? 1);
    const padding = this.#covered().map((pixels) => pixels + margin);
    const { offsetTop, offsetHeight } = this.#legend.element;
    padding[0] = Math.max(padding[0] ?? 0, offsetTop + offsetHeight + margin / 2);
    view.cancelAnimations();
    view.fit(extent, { padding, minResolution, duration: 300 });
  }
}
