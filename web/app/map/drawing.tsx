import type { Coordinate } from 'ol/coordinate.js';
import { boundingExtent } from 'ol/extent.js';
import { fromCircle, fromExtent } from 'ol/geom/Polygon.js';
import { Circle, type Geometry, LineString, Point } from 'ol/geom.js';
import Draw, { createBox } from 'ol/interaction/Draw.js';
import type { ActionView } from '../../../src/http/map/project-view.ts';
import { Button } from '../../ui/controls.tsx';
import type { ActionPage } from '../page.ts';
import { say } from '../words.ts';

type Kind = NonNullable<ActionView['geometry']>;

const TYPES = {
  point: 'Point',
  line: 'LineString',
  polygon: 'Polygon',
  box: 'Circle',
  circle: 'Circle',
  freehand: 'Polygon',
} as const;

/** The shapes that one or two presses of Enter make. */
function fromPoints(kind: Kind, [first, second]: Coordinate[]): Geometry | undefined {
  if (kind === 'point') return new Point(first as Coordinate);
  if (!first || !second) return undefined;
  return kind === 'box'
    ? fromExtent(boundingExtent([first, second]))
    : new Circle(first, new LineString([first, second]).getLength());
}

/** Lets the user draw, by pointer or keyboard. Resolves to WKT in EPSG:4326, or to nothing when they give up. */
export function drawShape(
  { map, mapElement: target, messages, client }: ActionPage,
  kind: Kind,
  signal: AbortSignal,
): Promise<string | undefined> {
  const type = TYPES[kind];
  const draw = new Draw({
    type,
    freehand: kind === 'freehand',
    geometryFunction: kind === 'box' ? createBox() : undefined,
    stopClick: true,
  });
  const ended = new AbortController();
  const points: Coordinate[] = [];
  const hasVertices = type === 'LineString' || type === 'Polygon';

  return new Promise((resolve) => {
    const end = (geometry?: Geometry): void => {
      ended.abort();
      hint.remove();
      target.classList.remove('drawing');
      // The click or double click that ends the drawing must still be swallowed.
      setTimeout(() => map.removeInteraction(draw));
      resolve(geometry && client.toWkt(geometry instanceof Circle ? fromCircle(geometry, 64) : geometry));
    };
    const hint = messages.add(
      'info',
      <>
        {say('page.draw')}
        <div class="buttons">
          {hasVertices && <Button onClick={() => draw.finishDrawing()}>{say('page.finish')}</Button>}
          <Button onClick={() => end()}>{say('browser.cancel')}</Button>
        </div>
      </>,
      { closable: false },
    );
    const onKey = (event: KeyboardEvent): void => {
      if (event.key === 'Escape') end();
      if (event.key !== 'Enter' || event.target !== target) return;
      const centre = map.getView().getCenter() as Coordinate;
      points.push(centre);
      if (hasVertices) draw.appendCoordinates([centre]);
      const geometry = hasVertices ? undefined : fromPoints(kind, points);
      if (geometry) end(geometry);
    };
    document.addEventListener('keydown', onKey, ended);
    signal.addEventListener('abort', () => end(), ended);
    draw.on('drawend', ({ feature }) => end(feature.getGeometry()));
    map.addInteraction(draw);
    target.classList.add('drawing');
    target.focus();
  });
}
