// GPX, read as a stream. Its texts stay as written, where GDAL would guess types and drop leading zeros.

import { phrase } from '../../messages/phrase.ts';
import type { FileWarning } from '../table.ts';
import type { Attributes, XmlHandlers } from '../xml-scan.ts';
import { geometryText } from './geometry-text.ts';
import { type LayerMark, ordinate, type XmlFeature, type XmlFormat, type XmlReader } from './xml-layers.ts';

/** By element. The names are those that QGIS shows. */
const LAYERS = new Map<string, LayerMark>([
  ['wpt', { id: 0, name: 'waypoints' }],
  ['rte', { id: 1, name: 'routes' }],
  ['trk', { id: 2, name: 'tracks' }],
  ['rtept', { id: 3, name: 'route_points', isOnRequest: true }],
  ['trkpt', { id: 4, name: 'track_points', isOnRequest: true }],
]);

const LONE_POINT: FileWarning = { code: 'lone_point', reason: phrase('gis.lonePoint') };

interface Position {
  place: string;
  height?: string;
}

/** A waypoint, a route, a track, or a point of one. */
interface Item extends Pick<XmlFeature, 'layer' | 'standard' | 'extended'> {
  element: string;
  /** Its depth in the document. */
  depth: number;
  /** Only of a point. */
  place?: string;
  segments: Position[][];
}

function positionText({ place, height }: Position, hasZ: boolean): string {
  return hasZ ? `${place} ${height}` : place;
}

class GpxHandlers implements XmlHandlers {
  readonly #reader: XmlReader;
  readonly #path: string[] = [];
  readonly #items: Item[] = [];
  /** Undefined once the current element has turned out to hold others. */
  #text?: string;

  constructor(reader: XmlReader) {
    this.#reader = reader;
  }

  open(name: string, attributes: Attributes): void {
    const isExtension = this.#path.includes('extensions');
    this.#path.push(name);
    this.#text = '';
    if (isExtension) return;
    const layer = LAYERS.get(name);
    const item = this.#items.at(-1);
    if (layer) this.#openItem(name, layer, attributes);
    else if (name === 'trkseg') item?.segments.push([]);
    else if (name === 'link' && !item?.standard.has('link')) item?.standard.set('link', attributes.href ?? '');
  }

  text(text: string): void {
    if (this.#text !== undefined && this.#items.length > 0) this.#text += text;
  }

  close(name: string): void {
    const depth = this.#path.length;
    const item = this.#items.at(-1);
    const text = this.#text;
    this.#path.pop();
    this.#text = undefined;
    if (item?.depth === depth) this.#closeItem(item);
    else if (item && text?.trim()) this.#addField(item, name, text, depth);
  }

  #addField(item: Item, name: string, text: string, depth: number): void {
    // The fields of a track's points are not kept with the track, so they do not count towards its size.
    const kept = item.layer.isOnRequest ? text : this.#reader.keep(text);
    if (this.#path[item.depth] === 'extensions') item.extended.set(name, kept);
    else if (depth === item.depth + 1) item.standard.set(name, kept);
  }

  #openItem(element: string, layer: LayerMark, { lon, lat }: Attributes): void {
    const isLine = element === 'rte' || element === 'trk';
    this.#items.push({
      element,
      layer,
      depth: this.#path.length,
      standard: new Map(),
      extended: new Map(),
      place: isLine ? undefined : `${ordinate(lon)} ${ordinate(lat)}`,
      segments: element === 'rte' ? [[]] : [],
    });
  }

  #closeItem(item: Item): void {
    this.#items.pop();
    if (item.place === undefined) this.#emitLine(item);
    else this.#emitPoint(item, item.place);
  }

  #emitPoint({ layer, standard, extended }: Item, place: string): void {
    const hasZ = standard.has('ele');
    const position = { place, height: hasZ ? ordinate(standard.get('ele')) : undefined };
    const line = this.#items.at(-1);
    const lineName = line?.standard.get('name');
    if (lineName) standard.set(line?.element === 'trk' ? 'track_name' : 'route_name', lineName);
    line?.segments.at(-1)?.push(position);
    const members = [this.#reader.keep(positionText(position, hasZ))];
    const wkt = (): string => geometryText('POINT', members, { hasZ, hasM: false });
    this.#reader.emit({ layer, standard, extended, type: 'POINT', hasHeight: hasZ, wkt });
  }

  #emitLine({ element, layer, standard, extended, segments }: Item): void {
    const lines = segments.filter((segment) => segment.length > 1);
    const hasLonePoint = segments.some((segment) => segment.length === 1);
    const hasZ = lines.every((line) => line.every(({ height }) => height !== undefined));
    const dimensions = { hasZ, hasM: false };
    const type = element === 'trk' ? 'MULTILINESTRING' : 'LINESTRING';
    const wkt = (): string | null => {
      const texts = lines.map((line) => line.map((position) => positionText(position, hasZ)).join(','));
      if (texts.length === 0) return null;
      const members = element === 'trk' ? texts.map((text) => `(${text})`) : texts;
      return geometryText(type, members, dimensions, this.#reader.wantedType);
    };
    const warning = hasLonePoint ? LONE_POINT : undefined;
    this.#reader.emit({ layer, standard, extended, type, hasHeight: hasZ, wkt, warning });
  }
}

export const GPX: XmlFormat = { name: 'gpx', handlers: (reader) => new GpxHandlers(reader) };
