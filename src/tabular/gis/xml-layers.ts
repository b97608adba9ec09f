// What KML and GPX share. Neither declares its fields, so a first reading gathers them.

import { abortFailure, Failure } from '../../common/failure.ts';
import { phrase } from '../../messages/phrase.ts';
import { decodedText, detectEncoding, type Encoding } from '../encoding.ts';
import type { FormatName } from '../formats.ts';
import { headerKey } from '../headers.ts';
import {
  checkCellSize,
  cleanCell,
  type FileWarning,
  longestRow,
  type OpenedFile,
  pastLimit,
  type ReadOptions,
  type Row,
  unreadable,
} from '../table.ts';
import type { Upload } from '../upload.ts';
import { scanXml, type XmlHandlers } from '../xml-scan.ts';
import { geometryHeader, type Layer, stemOf } from './layers.ts';

const MOST_LAYERS = 10_000;
const NUMBER = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;

/** Features belong to the layer with the same `id`. Its name may be found only after its first features. */
export interface LayerMark {
  id: number;
  name: string;
  isOnRequest?: boolean;
}

export interface XmlFeature {
  layer: LayerMark;
  /** The elements that the format itself defines, such as `name`. */
  standard: Map<string, string>;
  /** The fields that the writer added. */
  extended: Map<string, string>;
  /** Such as `POINT`. Absent without a geometry. */
  type?: string;
  /** Whether it has a height that counts as one. */
  hasHeight: boolean;
  wkt(layerHasHeight: boolean): string | null;
  /** Says what was left out. */
  warning?: FileWarning;
}

export interface XmlReader {
  /** Takes each feature once its element has ended. */
  emit(feature: XmlFeature): void;
  /** Called with each text that is kept, so that no feature outgrows the limit of a row. */
  keep(text: string): string;
  wantedType?: string;
}

export interface XmlFormat {
  name: FormatName;
  handlers(reader: XmlReader): XmlHandlers;
  /** The name of an added layer with the features of all the others, where that makes sense. */
  wholeLayer?: string;
}

interface Survey {
  mark: LayerMark;
  standard: Set<string>;
  extended: Set<string>;
  types: Set<string>;
  hasHeight: boolean;
  warning?: FileWarning;
}

interface Source {
  upload: Upload;
  encoding: Encoding;
  format: XmlFormat;
  options: ReadOptions;
}

/** A coordinate as it was written. Anything else is put in quotes, so that it is reported as no geometry. */
export function ordinate(text = ''): string {
  return NUMBER.test(text.trim()) ? text.trim() : JSON.stringify(text);
}

async function* featuresOf({ upload, encoding, format, options }: Source): AsyncGenerator<XmlFeature[]> {
  const { limits, signal } = options;
  let features: XmlFeature[] = [];
  let kept = 0;
  const handlers = format.handlers({
    wantedType: options.geometryType,
    emit(feature) {
      features.push(feature);
      if (!feature.layer.isOnRequest) kept = 0;
    },
    keep(text) {
      kept += text.length + 1;
      if (kept > longestRow(limits)) throw pastLimit(phrase('geojson.featureTooLarge'), limits, 'cell_bytes');
      return text;
    },
  });
  try {
    for await (const _ of scanXml(decodedText(upload, encoding.name), handlers, limits)) {
      if (signal?.aborted) throw abortFailure(signal);
      yield features;
      features = [];
    }
  } catch (error) {
    throw error instanceof Failure ? error : unreadable(phrase('gis.damaged'), error);
  }
}

function emptySurvey(mark: LayerMark): Survey {
  return { mark, standard: new Set(), extended: new Set(), types: new Set(), hasHeight: false };
}

function addTo(survey: Survey, feature: XmlFeature): void {
  for (const name of feature.standard.keys()) survey.standard.add(name);
  for (const name of feature.extended.keys()) survey.extended.add(name);
  if (feature.type) survey.types.add(feature.type.replace('MULTI', ''));
  survey.hasHeight ||= feature.hasHeight;
  survey.warning ??= feature.warning;
}

async function surveysOf(source: Source): Promise<Survey[]> {
  const { limits } = source.options;
  const surveys = new Map<number, Survey>();
  const whole = emptySurvey({ id: -1, name: source.format.wholeLayer ?? '', isOnRequest: true });
  for await (const features of featuresOf(source)) {
    for (const feature of features) {
      const survey = surveys.get(feature.layer.id) ?? emptySurvey(feature.layer);
      surveys.set(feature.layer.id, survey);
      addTo(survey, feature);
      addTo(whole, feature);
    }
    if (surveys.size > MOST_LAYERS) throw unreadable(phrase('gis.tooManyLayers', { most: MOST_LAYERS }));
    if (whole.standard.size + whole.extended.size > limits.columns) {
      throw pastLimit(phrase('geojson.tooManyProperties'), limits, 'columns');
    }
  }
  const found = [...surveys.values()].sort((one, other) => one.mark.id - other.mark.id);
  return found.length > 1 && whole.mark.name ? [...found, whole] : found;
}

async function* rowsOf(source: Source, survey: Survey): AsyncGenerator<Row[]> {
  const standard = [...survey.standard];
  const extended = [...survey.extended];
  let line = 0;
  const rowOf = (feature: XmlFeature): Row => {
    const texts = [
      ...standard.map((name) => feature.standard.get(name)),
      ...extended.map((name) => feature.extended.get(name)),
    ];
    const cells = texts.map((text) => cleanCell(text ?? ''));
    if (survey.types.size > 0) cells.push(feature.wkt(survey.hasHeight));
    line++;
    for (const cell of cells) checkCellSize(cell ?? '', line, source.options.limits);
    return { line, cells };
  };
  for await (const features of featuresOf(source)) {
    const rows = features.filter(({ layer }) => survey.mark.id < 0 || layer.id === survey.mark.id).map(rowOf);
    if (rows.length > 0) yield rows;
  }
}

function layerOf(source: Source, survey: Survey): Layer {
  const { mark, standard, extended, types, warning } = survey;
  const taken = new Set([...extended].map(headerKey));
  const ownName = (name: string): string => (taken.has(headerKey(name)) ? `${source.format.name}_${name}` : name);
  const names = [...[...standard].map(ownName), ...extended];
  const file: OpenedFile = {
    detected: { format: source.format.name, encoding: source.encoding.name },
    headers: types.size > 0 ? [...names, geometryHeader(names)] : names,
    geometry: types.size > 0 ? { index: names.length, srid: 4326, isCertain: true } : undefined,
    warnings: [...(source.encoding.warnings ?? []), ...(warning ? [warning] : [])],
    rows: () => rowsOf(source, survey),
  };
  return {
    name: mark.name || stemOf(source.upload.name),
    headers: names,
    geometryType: types.size === 1 ? [...types][0] : undefined,
    isOnRequest: mark.isOnRequest,
    open: async () => file,
  };
}

export async function xmlLayers(upload: Upload, format: XmlFormat, options: ReadOptions): Promise<Layer[]> {
  const start = (await upload.read(0, 200)).toString('latin1');
  const declared = /^<\?xml[^>]*encoding=["']([\w-]+)/.exec(start)?.[1];
  // Devices that declare ISO-8859-1 write Windows-1252, which holds all its letters.
  const stated = options.encoding ?? declared?.replace(/^iso-8859-1$/i, 'windows-1252');
  const source = { upload, encoding: await detectEncoding(upload, stated), format, options };
  return (await surveysOf(source)).map((survey) => layerOf(source, survey));
}
