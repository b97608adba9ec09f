// One feature on each line, or after each record separator as in RFC 8142.

import type { Encoding } from '../encoding.ts';
import type { OpenedFile, ReadLimits } from '../table.ts';
import type { Upload } from '../upload.ts';
import { openGeoJson } from './table.ts';

const RECORD_SEPARATOR = '\x1e';
const OBJECT_AFTER_OBJECT = /\}[ \t\r]*\n\s*\{/;
const FEATURE_START = /^\{\s*"type"\s*:\s*"Feature"/;

export function isGeoJsonLines(start: string): boolean {
  if (start.startsWith(RECORD_SEPARATOR)) return true;
  // The first feature may be longer than what we look at.
  const isLongFeature = FEATURE_START.test(start) && !start.includes('\n') && !start.trimEnd().endsWith('}');
  return start.trimStart().startsWith('{') && (OBJECT_AFTER_OBJECT.test(start) || isLongFeature);
}

async function* asCollection(pieces: AsyncIterable<string>): AsyncGenerator<string> {
  let separator: string | undefined;
  yield '{"features":[';
  for await (const piece of pieces) {
    separator ??= piece.startsWith(RECORD_SEPARATOR) ? RECORD_SEPARATOR : '\n';
    yield piece.replaceAll(separator, ',');
  }
  yield ']}';
}

export async function openGeoJsonLines(upload: Upload, encoding: Encoding, limits: ReadLimits): Promise<OpenedFile> {
  const file = await openGeoJson(upload, encoding, limits, asCollection);
  return { ...file, detected: { ...file.detected, format: 'geojsonl' } };
}
