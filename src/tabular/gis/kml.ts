// KML, read as a stream. The build of GDAL that we use would drop its ExtendedData.

import type { Attributes, XmlHandlers } from '../xml-scan.ts';
import { geometryText, tagOf } from './geometry-text.ts';
import { ALL_LAYERS } from './layers.ts';
import { type LayerMark, ordinate, type XmlFormat, type XmlReader } from './xml-layers.ts';

const GEOMETRY_TYPES = new Map([
  ['Point', 'POINT'],
  ['LineString', 'LINESTRING'],
  ['LinearRing', 'LINESTRING'],
  ['Track', 'LINESTRING'],
  ['Polygon', 'POLYGON'],
  ['MultiGeometry', 'GEOMETRYCOLLECTION'],
  ['MultiTrack', 'GEOMETRYCOLLECTION'],
]);
/** Columns, by the parent and the name of their element. */
const STANDARD_COLUMNS = new Map([
  ['Placemark/name', 'name'],
  ['Placemark/description', 'description'],
  ['Placemark/address', 'address'],
  ['TimeStamp/when', 'timestamp'],
  ['TimeSpan/begin', 'begin'],
  ['TimeSpan/end', 'end'],
]);
const CONTAINERS = ['Document', 'Folder'];

interface Geometry {
  type: string;
  positions: string[][];
  parts: Geometry[];
}

interface Placemark {
  standard: Map<string, string>;
  extended: Map<string, string>;
  geometries: Geometry[];
}

function hasHeight({ positions, parts }: Geometry): boolean {
  return positions.some(([, , z = '0']) => Number(z) !== 0) || parts.some(hasHeight);
}

function leavesOf(geometry: Geometry): Geometry[] {
  return geometry.type === 'GEOMETRYCOLLECTION' ? geometry.parts.flatMap(leavesOf) : [geometry];
}

function membersOf({ type, positions, parts }: Geometry, hasZ: boolean): string[] {
  if (type === 'POLYGON') return parts.map((ring) => `(${membersOf(ring, hasZ).join(',')})`);
  return positions.map(([x, y, z = '0', ...excess]) => {
    const numbers = hasZ ? [x, y, z] : [x, y];
    // More than three numbers are no position, as when decimal commas were written.
    return excess.length > 0 ? ordinate([x, y, z, ...excess].join(',')) : numbers.map(ordinate).join(' ');
  });
}

/** A MultiGeometry whose members are all of one type is a multi shape. */
function typeOf(geometries: Geometry[]): string | undefined {
  const types = new Set(geometries.flatMap(leavesOf).map(({ type }) => type));
  const [type] = types;
  if (types.size > 1) return 'GEOMETRYCOLLECTION';
  return type && (geometries.length === 1 && geometries[0]?.type === type ? type : `MULTI${type}`);
}

function wktOf(geometries: Geometry[], hasZ: boolean, wantedType: string | undefined): string | null {
  const type = typeOf(geometries);
  if (!type) return null;
  const dimensions = { hasZ, hasM: false };
  const leaves = geometries.flatMap(leavesOf);
  if (type === leaves[0]?.type) return geometryText(type, membersOf(leaves[0], hasZ), dimensions);
  const members = leaves.map((leaf) => {
    const tag = type === 'GEOMETRYCOLLECTION' ? tagOf(leaf.type, dimensions) : '';
    return `${tag}(${membersOf(leaf, hasZ).join(',')})`;
  });
  return geometryText(type, members, dimensions, wantedType);
}

function positionsOf(coordinates: string): string[][] {
  const tuples = coordinates
    .split(',')
    .map((piece) => piece.trim())
    .join(',')
    .split(/\s+/);
  return tuples.filter(Boolean).map((tuple) => tuple.replace(/,$/, '').split(','));
}

class KmlHandlers implements XmlHandlers {
  readonly #reader: XmlReader;
  readonly #path: string[] = [];
  readonly #folders: LayerMark[] = [{ id: 0, name: '' }];
  readonly #openGeometries: Geometry[] = [];
  #folderCount = 0;
  #placemark?: Placemark;
  #fieldName = '';
  #text = '';

  constructor(reader: XmlReader) {
    this.#reader = reader;
  }

  open(name: string, attributes: Attributes): void {
    const isInDescription = this.#isInDescription;
    this.#path.push(name);
    if (isInDescription) return;
    this.#text = '';
    if (CONTAINERS.includes(name)) this.#folders.push({ id: ++this.#folderCount, name: '' });
    else if (name === 'Placemark') this.#placemark = { standard: new Map(), extended: new Map(), geometries: [] };
    else if (name === 'Data' || name === 'SimpleData') this.#fieldName = attributes.name ?? '';
    else if (this.#placemark) this.#openGeometry(name, this.#placemark);
  }

  text(text: string): void {
    if (this.#placemark) this.#text += this.#reader.keep(text);
    else this.#text = this.#path.at(-1) === 'name' ? this.#text + text : '';
  }

  close(name: string): void {
    this.#path.pop();
    if (this.#isInDescription) return;
    const parent = this.#path.at(-1) ?? '';
    if (CONTAINERS.includes(name)) this.#folders.pop();
    else if (name === 'name' && CONTAINERS.includes(parent)) this.#folder.name = this.#text.trim().slice(0, 255);
    else if (this.#placemark) this.#closeInPlacemark(name, parent, this.#placemark);
  }

  get #folder(): LayerMark {
    return this.#folders.at(-1) as LayerMark;
  }

  /** A description may hold HTML elements, whose text is its own. */
  get #isInDescription(): boolean {
    return this.#path.includes('description');
  }

  #openGeometry(name: string, placemark: Placemark): void {
    const type = GEOMETRY_TYPES.get(name);
    if (!type) return;
    const geometry: Geometry = { type: this.#reader.keep(type), positions: [], parts: [] };
    const siblings = this.#openGeometries.at(-1)?.parts ?? placemark.geometries;
    if (this.#path.at(-2) === 'outerBoundaryIs') siblings.unshift(geometry);
    else siblings.push(geometry);
    this.#openGeometries.push(geometry);
  }

  #closeInPlacemark(name: string, parent: string, placemark: Placemark): void {
    const text = this.#text;
    const column = STANDARD_COLUMNS.get(`${parent}/${name}`);
    const geometry = this.#openGeometries.at(-1);
    if (column) placemark.standard.set(column, text);
    else if (name === 'SimpleData' || (name === 'value' && parent === 'Data'))
      placemark.extended.set(this.#reader.keep(this.#fieldName), text);
    else if (name === 'coordinates' && geometry) geometry.positions = positionsOf(text);
    else if (name === 'coord') geometry?.positions.push(text.trim().split(/\s+/));
    else if (GEOMETRY_TYPES.has(name)) this.#openGeometries.pop();
    else if (name === 'Placemark') this.#emit(placemark);
  }

  #emit({ standard, extended, geometries }: Placemark): void {
    this.#placemark = undefined;
    this.#reader.emit({
      layer: this.#folder,
      standard,
      extended,
      type: typeOf(geometries),
      // Google Earth writes a height of 0 on everything that has none.
      hasHeight: geometries.some(hasHeight),
      wkt: (layerHasHeight) => wktOf(geometries, layerHasHeight, this.#reader.wantedType),
    });
  }
}

export const KML: XmlFormat = { name: 'kml', handlers: (reader) => new KmlHandlers(reader), wholeLayer: ALL_LAYERS };
