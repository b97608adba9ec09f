import type { Connection } from '../database/database.ts';
import type { Phrase } from '../messages/phrase.ts';
import type { Action } from './action.ts';
import type { Diagnostic } from './diagnostic.ts';
import type { LayerForm, Measurement, Relation } from './form/form.ts';
import type { JsonFile } from './source-file.ts';
import type { Drawing, ScaleRange, Symbology } from './symbology.ts';

export type Extent = [minX: number, minY: number, maxX: number, maxY: number];

export interface Crs {
  /** Such as `EPSG:2154`; empty for a custom CRS. */
  authid: string;
  proj4?: string;
}

export interface PostgresSource {
  kind: 'postgres';
  connection: Connection;
  /** Empty when the datasource names none. */
  schema: string;
  /** A table's or view's name, or a bracketed query when `isQuery`. */
  table: string;
  isQuery: boolean;
  keys: string[];
  geometryColumn?: string;
  srid?: number;
  /** As in the datasource, such as `MultiPolygon`. */
  geometryType?: string;
  /** The editor's SQL condition on the layer's rows. */
  filter?: string;
}

/** A vector file, which the map only draws. */
export interface FileSource {
  kind: 'file';
  /** Absolute. It is read only if it lies inside the repository. */
  path: string;
  driver: 'GPKG' | 'ESRI Shapefile' | 'FlatGeobuf' | 'GeoJSON';
  layerName?: string;
  /** The editor's SQL condition on the file's rows. */
  filter?: string;
  /** Such as `Point`, where the file holds several kinds of shape. */
  geometryType?: string;
}

export type LayerSource =
  | PostgresSource
  | FileSource
  | { kind: 'xyz'; url: string; minZoom?: number; maxZoom?: number }
  | { kind: 'wms'; url: string; layers: string[]; styles: string[]; format?: string; crs?: string }
  | { kind: 'unsupported'; provider: string; reason: Phrase };

export interface LoginFilter {
  attribute: string;
  /** Match the login rather than the groups. */
  byLogin: boolean;
  /** Everybody sees every row; the filter limits only changes. */
  editionOnly: boolean;
  /** The attribute holds a comma list. */
  multipleValues: boolean;
}

/** `filter_by_polygon`. */
export interface AreaFilter {
  polygonLayer: Layer;
  /** The field of a polygon that lists its groups, or its logins. */
  field: string;
  byLogin: boolean;
  editionOnly: boolean;
  relationship: 'intersects' | 'contains';
  usesCentroid: boolean;
}

export interface LayerProtection {
  /** `group_visibility` of the layer and of each group above it. A user must be in one group of every list. */
  groupLists: string[][];
  loginFilter?: LoginFilter;
  areaFilter?: AreaFilter;
  /** The project, as `repository/project`, in which a user needs the right to be above the filters. */
  mapName?: string;
  hiddenFields: string[];
  /** Encrypts a hidden key. It is the digest of the project file, which every server has and no visitor gets. */
  secret: string;
  /** Why nobody may use the layer: it has a protection that we do not implement, or cannot read. */
  closedBecause?: Phrase;
  /** In `WMSRestrictedLayers`, or in a group named "hidden". Only an action that names the layer may use it. */
  isUnpublished: boolean;
  /** In `WFSLayers`: its attributes are public even without a popup. */
  isInWfs: boolean;
}

export interface Layer {
  id: string;
  /** Where the layer starts in the `.qgs` file. */
  line: number;
  name: string;
  /** What QGIS Server calls it. Absent when that name would stand for other layers too. */
  wmsName?: string;
  title: string;
  abstract: string;
  source: LayerSource;
  /** QGIS's own provider key and datasource text, which may hold a password. */
  provider: string;
  datasource: string;
  geometry: 'point' | 'line' | 'polygon' | 'none' | 'unknown' | 'raster';
  crs?: Crs;
  /** In `crs`. */
  extent?: Extent;
  /** In QGIS's order. Empty when the project does not list them. */
  fields: { name: string; alias?: string }[];
  form: LayerForm;
  symbology?: Symbology;
  drawing: Drawing;
  /** From 0 to 1. */
  opacity: number;
  /** The scale denominators between which the layer is drawn. */
  scales?: ScaleRange;
  attribution?: string;
  popup: boolean;
  displayInLegend: boolean;
  baseLayer: boolean;
  protection: LayerProtection;
}

export type TreeNode =
  | { kind: 'layer'; layerId: string; visible: boolean }
  | { kind: 'group'; name: string; title: string; visible: boolean; exclusive: boolean; children: TreeNode[] };

export interface Project {
  repository: string;
  name: string;
  title: string;
  abstract: string;
  /** The `.qgs` or `.qgz` file, absolute. */
  path: string;
  /** The map's CRS. */
  crs?: Crs;
  /** In `crs`. */
  initialExtent?: Extent;
  layers: Map<string, Layer>;
  tree: TreeNode[];
  /** Layer ids, the topmost first. */
  drawingOrder: string[];
  relations: Relation[];
  /** For expressions, without the `@`. */
  variables: Record<string, string>;
  measurement: Measurement;
  /** The project files from which it embeds layers, and the pictures of its symbols. */
  embeddedPaths: string[];
  /** `options.acl`: the groups that may open the project. Empty: everybody. */
  acl: string[];
  /** `options.hideProject`: it has no map page and is not listed. Its services still answer. */
  isHidden: boolean;
  /** The actions that can run. A broken one appears only in `diagnostics`. */
  actions: Action[];
  /** The action file, if there is one. */
  actionFile?: JsonFile;
  /** `NAME.private.qgs.action`, which Lizmap does not read. */
  privateActionFile?: JsonFile;
  /** Lizmap's plugin wrote its `.qgs.cfg`, so a Lizmap probably publishes it. */
  isMadeForLizmap?: boolean;
  diagnostics: Diagnostic[];
}
