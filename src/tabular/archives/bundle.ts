// The files of a shapefile or a MapInfo table become one zip, so that all that follows deals with one upload.

import { readdir } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { Zip, ZipPassThrough } from 'fflate';
import { Failure } from '../../common/failure.ts';
import { phrase } from '../../messages/phrase.ts';
import type { ReadLimits } from '../table.ts';
import { Upload } from '../upload.ts';
import { COMPANIONS, extensionOf, withoutExtension } from './members.ts';

/** More than any shapefile has, with its indexes, style and metadata. */
export const MOST_PARTS = 20;
/** The same files give the same checksum. */
const FIXED_TIME = '2000-01-01T12:00:00';

async function* zipped(parts: Upload[]): AsyncGenerator<Uint8Array> {
  const ready: Uint8Array[] = [];
  const zip = new Zip((error, bytes) => {
    if (error) throw error;
    ready.push(bytes);
  });
  for (const part of parts) {
    const entry = new ZipPassThrough(part.name);
    entry.mtime = FIXED_TIME;
    zip.add(entry);
    for await (const chunk of part.chunks({ bytes: 2 ** 18 })) {
      entry.push(chunk);
      yield* ready.splice(0);
    }
    entry.push(new Uint8Array(), true);
  }
  zip.end();
  yield* ready;
}

export function notOneDataset(): Failure {
  return new Failure('invalid_request', phrase('archive.notOneDataset'));
}

/** Makes one upload of the files that were sent together, and closes them. */
export async function bundle(parts: Upload[], limits: ReadLimits): Promise<Upload> {
  try {
    const main = parts.find(({ name }) => COMPANIONS[extensionOf(name)]);
    const stem = `${withoutExtension(main?.name ?? '').toLowerCase()}.`;
    const names = new Set(parts.map(({ name }) => name.toLowerCase()));
    if (!main || names.size < parts.length || ![...names].every((name) => name.startsWith(stem))) throw notOneDataset();
    return await Upload.spool(
      main.name,
      zipped(parts.toSorted((one, other) => one.name.localeCompare(other.name))),
      limits,
    );
  } finally {
    await Promise.all(parts.map((part) => part.close()));
  }
}

/** Opens a file of the local disk. A .shp, a .tab or a .mif comes with the files that lie beside it. */
export async function openWithCompanions(path: string, limits: ReadLimits): Promise<Upload> {
  const main = await Upload.open(path, limits);
  const parts = [main];
  try {
    const stem = withoutExtension(basename(path)).toLowerCase();
    const wanted = COMPANIONS[extensionOf(path)]?.map((extension) => stem + extension);
    const names = wanted ? await readdir(dirname(path)) : [];
    for (const name of names.filter((one) => wanted?.includes(one.toLowerCase()))) {
      parts.push(await Upload.open(join(dirname(path), name), limits));
    }
  } catch (error) {
    await Promise.all(parts.map((part) => part.close()));
    throw error;
  }
  return parts.length > 1 ? bundle(parts, limits) : main;
}
