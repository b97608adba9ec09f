import type { Coordinate } from 'ol/coordinate.js';
import { boundingExtent, getHeight, getWidth } from 'ol/extent.js';
import { fromCircle, fromExtent } from 'ol/geom/Polygon.js';
import { Circle, type Geometry, LineString, Point, Polygon } from 'ol/geom.js';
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

/** The different points that are set. A sketch's last point follows the pointer, and a ring then repeats its first. */
function pointsSet(sketch: Geometry | undefined): number {
  let points: Coordinate[] = [];
  if (sketch instanceof LineString) points = sketch.getCoordinates().slice(0, -1);
  if (sketch instanceof Polygon) points = sketch.getCoordinates()[0]?.slice(0, -2) ?? [];
  return new Set(points.map(String)).size;
}

/** Such as a box between two clicks on one spot. */
function isCollapsed(shape: Geometry): boolean {
  const sides = [getWidth(shape.getExtent()), getHeight(shape.getExtent())];
  if (shape instanceof LineString) return sides.every((side) => side === 0);
  if (!(shape instanceof Polygon)) return false;
  return sides.includes(0) || new Set(shape.getCoordinates()[0]?.map(String)).size < 3;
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
  let sketch: Geometry | undefined;
  let warning: HTMLElement | undefined;
  const warn = (text: string): void => {
    warning?.remove();
    warning = messages.add('warning', text);
  };
  const finish = (): void => {
    const count = type === 'Polygon' ? 3 : 2;
    if (pointsSet(sketch) >= count) draw.finishDrawing();
    else warn(say('page.tooFewPoints', { count }));
    target.focus();
  };

  return new Promise((resolve) => {
    const end = (wkt?: string): void => {
      warning?.remove();
      ended.abort();
      hint.remove();
      target.classList.remove('drawing');
      // The click or double click that ends the drawing must still be swallowed.
      setTimeout(() => map.removeInteraction(draw));
      resolve(wkt);
    };
    const take = (drawn: Geometry): void => {
      const shape = drawn instanceof Circle ? fromCircle(drawn, 64) : drawn;
      const wkt = client.toWkt(shape);
      points.length = 0;
      sketch = undefined;
      if (isCollapsed(shape)) warn(say('page.shapeTooSmall'));
      else if (wkt) end(wkt);
      else warn(say('page.shapeOffGlobe'));
    };
    const hint = messages.add(
      'info',
      <>
        {say('page.draw')}
        <div class="buttons">
          {hasVertices && <Button onClick={finish}>{say('page.finish')}</Button>}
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
      if (geometry) take(geometry);
    };
    document.addEventListener('keydown', onKey, ended);
    signal.addEventListener('abort', () => end(), ended);
    draw.on('drawstart', ({ feature }) => {
      sketch = feature.getGeometry();
    });
    draw.on('drawend', ({ feature }) => take(feature.getGeometry() as Geometry));
    map.addInteraction(draw);
    target.classList.add('drawing');
    target.focus();
  });
}
