// Which features a click, a tap or the Enter key means.
import { type Coordinate, distance } from 'ol/coordinate.js';
import type Geometry from 'ol/geom/Geometry.js';
import type { LayerView } from '../../../src/http/map/project-view.ts';
import type { Page } from '../page.ts';

export interface Hit {
  layer: LayerView;
  id?: string | number;
  /** Where its popup points. A row without geometry has no such place. */
  anchor?: Coordinate;
}

const MOST_HITS = 20;

/** An area counts as this many pixels further away, or it would always come before a symbol that stands on it. */
const AREA_HANDICAP = 32;

/** The features within `reach` pixels that have a popup or an action: the nearest first, then the uppermost. */
export function hitsAround({ map, layers, client }: Page, coordinate: Coordinate, reach: number): Hit[] {
  const resolution = map.getView().getResolution() ?? 1;
  const found: (Hit & { pixels: number; height: number })[] = [];
  map.forEachFeatureAtPixel(
    map.getPixelFromCoordinate(coordinate),
    (feature, drawn) => {
      const layer = layers.view(drawn?.get('layerId'));
      if (!layer || (!layer.popup && client.getActions('feature', layer.id).length === 0)) return;
      const geometry = feature.getGeometry() as Geometry;
      const isArea = geometry.getType().endsWith('Polygon');
      const isInside = isArea && geometry.intersectsCoordinate(coordinate);
      const anchor = isInside ? coordinate : geometry.getClosestPoint(coordinate).slice(0, 2);
      const pixels = Math.round(distance(anchor, coordinate) / resolution) + (isArea ? AREA_HANDICAP : 0);
      found.push({ layer, id: feature.getId(), anchor, pixels, height: drawn.getZIndex() ?? 0 });
    },
    { hitTolerance: reach },
  );
  return found.sort((one, other) => one.pixels - other.pixels || other.height - one.height).slice(0, MOST_HITS);
}
