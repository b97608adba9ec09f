import { isObject } from '../../common/json.ts';
import { phrase } from '../../messages/phrase.ts';
import { decodedText, type Encoding } from '../encoding.ts';
import { type OpenedFile, pastLimit, type ReadLimits, type Row, unreadable } from '../table.ts';
import type { Upload } from '../upload.ts';
import { FeatureCutter } from './cutter.ts';
import { declaredSrid, type JsonObject, propertiesOf, rowOf } from './feature-row.ts';
import { PointPattern } from './point-pattern.ts';

interface FeatureText {
  text: string;
  /** The feature's number. */
  line: number;
}

/** What only the whole file shows, since its last feature may have a property that no other has. */
interface Survey {
  names: string[];
  srid?: number;
  pattern?: PointPattern;
}

/** `line` is a feature's number. Without one, the text is what stands around the features. */
function parseObject(text: string, line?: number): JsonObject {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    throw unreadable(line ? phrase('geojson.invalidFeature', { line }) : phrase('geojson.invalidFile'), error);
  }
  if (isObject(value)) return value;
  throw unreadable(line ? phrase('geojson.notFeature', { line }) : phrase('geojson.notCollection'));
}

/** One list is parsed in half the time of its members. Only an error needs them one by one, to name the feature. */
function parseFeatures(batch: FeatureText[]): JsonObject[] {
  try {
    const features: unknown[] = JSON.parse(`[${batch.map(({ text }) => text).join(',')}]`);
    if (features.length === batch.length && features.every(isObject)) return features;
  } catch {
    // The line below finds the same error.
  }
  return batch.map(({ text, line }) => parseObject(text, line));
}

/** Gives the features' texts in batches, and at the end what stands around them. */
async function* featureTexts(
  pieces: AsyncIterable<string>,
  cutter: FeatureCutter,
  onFrame?: (frame: JsonObject) => void,
): AsyncGenerator<FeatureText[]> {
  let line = 0;
  const numbered = (text: string): FeatureText => ({ text, line: ++line });
  for await (const piece of pieces) yield cutter.write(piece).map(numbered);
  const frame = parseObject(cutter.frame);
  if (frame.type === 'Feature') yield [numbered(cutter.frame)];
  else if (!Array.isArray(frame.features)) throw unreadable(phrase('geojson.notCollection'));
  onFrame?.(frame);
}

async function survey(pieces: AsyncIterable<string>, limits: ReadLimits): Promise<Survey> {
  const known = new Set<string>();
  let srid: number | undefined;
  let pattern: PointPattern | undefined;
  const readCrs = (frame: JsonObject): void => {
    srid = declaredSrid(frame);
  };
  const cutter = new FeatureCutter(limits, (text, start) => pattern?.endOfMatch(text, start));
  for await (const batch of featureTexts(pieces, cutter, readCrs)) {
    const features = parseFeatures(batch.filter(({ text }) => !pattern?.matches(text)));
    for (const feature of features) {
      for (const name of Object.keys(propertiesOf(feature))) known.add(name);
    }
    if (known.size > limits.columns) throw pastLimit(phrase('geojson.tooManyProperties'), limits, 'columns');
    if (features[0]) pattern ??= PointPattern.like(features[0]);
  }
  return { names: [...known], srid, pattern };
}

async function* rowsOf(
  pieces: AsyncIterable<string>,
  { names, pattern }: Survey,
  limits: ReadLimits,
): AsyncGenerator<Row[]> {
  const readPoint = pattern?.rowReader(names, limits);
  const cutter = new FeatureCutter(limits, (text, start) => pattern?.endOfMatch(text, start));
  for await (const batch of featureTexts(pieces, cutter)) {
    const points = batch.map(({ text, line }) => readPoint?.(text, line));
    const others = parseFeatures(batch.filter((_, at) => !points[at]));
    let taken = 0;
    yield batch.map(
      ({ text, line }, at) => points[at] ?? rowOf(others[taken++] as JsonObject, text, line, names, limits),
    );
  }
}

/** `asCollection` rewrites a text that holds its features in another way. */
export async function openGeoJson(
  upload: Upload,
  encoding: Encoding,
  limits: ReadLimits,
  asCollection = (pieces: AsyncIterable<string>) => pieces,
): Promise<OpenedFile> {
  const text = (): AsyncIterable<string> => asCollection(decodedText(upload, encoding.name));
  const surveyed = await survey(text(), limits);
  const { names, srid } = surveyed;
  return {
    detected: { format: 'geojson', encoding: encoding.name },
    warnings: encoding.warnings,
    headers: [...names.map((name) => name.replaceAll('\0', '')), names.includes('wkt') ? 'feature_geometry' : 'wkt'],
    geometry: { index: names.length, srid },
    rows: () => rowsOf(text(), surveyed, limits),
  };
}
