// The layers inside a zip or a gzip, whatever their formats.

import { posix } from 'node:path';
import { pipeline, Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { quotedList } from '../../common/citing.ts';
import { Failure } from '../../common/failure.ts';
import { phrase, sentences } from '../../messages/phrase.ts';
import { FILE_EXTENSIONS, FORMAT_TITLES } from '../formats.ts';
import { geodatabaseLayers, mapInfoLayers, type Parts } from '../gis/datasets.ts';
import { type Layer, stemOf } from '../gis/layers.ts';
import { shapefileLayers } from '../gis/shapefile.ts';
import { layersOf } from '../open.ts';
import { type Detected, type ReadOptions, unreadable } from '../table.ts';
import type { Upload } from '../upload.ts';
import { COMPANIONS, filesAmong, type Member, membersOf, withoutExtension } from './members.ts';
import { checkRoom, damagedArchive, optionsInside, unpack } from './unpack.ts';
import { type ZipEntry, zipEntries } from './zip.ts';

const MOST_MEMBERS = 200;
const MOST_NAMED = 5;

function inArchive(layer: Layer, archive: Detected['archive']): Layer {
  return {
    ...layer,
    async open() {
      const file = await layer.open();
      return { ...file, detected: { ...file.detected, archive } };
    },
  };
}

export async function gzipLayers(upload: Upload, outer: ReadOptions): Promise<Layer[]> {
  const options = optionsInside(outer);
  // An error reaches the reader through the last stream.
  const bytes = pipeline(Readable.from(upload.chunks()), createGunzip({ chunkSize: 2 ** 17 }), () => {});
  const content = await unpack(upload, upload.name.replace(/\.gz$/i, ''), bytes, options);
  return (await layersOf(content, options)).map((layer) => inArchive(layer, 'gzip'));
}

/** All entries go into one temporary file, so that a large archive does not take hundreds of descriptors. */
async function unpackEntries(
  upload: Upload,
  entries: ZipEntry[],
  options: ReturnType<typeof optionsInside>,
): Promise<Map<ZipEntry, Upload>> {
  checkRoom(
    entries.reduce((sum, { size }) => sum + size, 0),
    options,
  );
  async function* bytes(): AsyncGenerator<Buffer> {
    for (const entry of entries) yield* entry.bytes();
  }
  const all = await unpack(upload, upload.name, bytes(), options);
  const unpacked = new Map<ZipEntry, Upload>();
  let start = 0;
  for (const entry of entries) {
    unpacked.set(entry, all.part(posix.basename(entry.path), start, entry.size));
    start += entry.size;
  }
  return unpacked;
}

function memberLayers(member: Member, unpacked: Map<ZipEntry, Upload>, options: ReadOptions): Promise<Layer[]> {
  const main = unpacked.get(member.main) as Upload;
  const parts: Parts = new Map([...member.parts].map(([name, entry]) => [name, unpacked.get(entry) as Upload]));
  if (member.kind === '.shp') return shapefileLayers(main, parts, options);
  if (member.kind === '.gdb') return geodatabaseLayers(main, parts, options);
  return member.kind ? mapInfoLayers(main, parts, options) : layersOf(main, options);
}

/** One of several files that cannot be read stays in the list, and says why when it is chosen. */
async function layersAmongOthers(
  member: Member,
  unpacked: Map<ZipEntry, Upload>,
  options: ReadOptions,
): Promise<Layer[]> {
  try {
    return await memberLayers(member, unpacked, options);
  } catch (error) {
    if (!(error instanceof Failure) || error.code !== 'unreadable_file') throw error;
    return [{ name: stemOf(member.path), open: () => Promise.reject(error) }];
  }
}

/** A layer goes by its own name, or by its path where another file has a layer of that name. */
function namedByPlace(found: { member: Member; layers: Layer[] }[]): Layer[] {
  const names = found.flatMap(({ layers }) => [...new Set(layers.map(({ name }) => name))]);
  const shared = new Set(names.filter((name, at) => names.indexOf(name) !== at));
  return found.flatMap(({ member: { path }, layers }) =>
    layers.map((layer) => {
      const isWholeFile = layers.length === 1;
      const fullName = isWholeFile ? path : `${path}/${layer.name}`;
      const ofFile = isWholeFile ? [withoutExtension(path), posix.basename(path), stemOf(path)] : [];
      const aliases = [layer.name, fullName, ...ofFile, ...(layer.aliases ?? [])];
      return inArchive({ ...layer, name: shared.has(layer.name) ? fullName : layer.name, aliases }, 'zip');
    }),
  );
}

function nothingToRead(files: ZipEntry[]): Failure {
  const names = quotedList(files.slice(0, MOST_NAMED).map(({ path }) => posix.basename(path)));
  const content = files.length > 0 ? phrase('archive.nothingKnown', { names }) : phrase('archive.empty');
  return unreadable(sentences(content, phrase('files.saveAs', { formats: FORMAT_TITLES })));
}

export async function zipLayers(upload: Upload, outer: ReadOptions): Promise<Layer[]> {
  const options = optionsInside(outer);
  const files = filesAmong(await zipEntries(upload).catch((error: unknown) => Promise.reject(damagedArchive(error))));
  const members = membersOf(
    files,
    FILE_EXTENSIONS.filter((extension) => !isPart(extension)),
  );
  if (members.length === 0) throw nothingToRead(files);
  if (members.length > MOST_MEMBERS) throw unreadable(phrase('gis.tooManyLayers', { most: MOST_MEMBERS }));
  const entries = new Set(members.flatMap(({ parts }) => [...parts.values()]));
  const unpacked = await unpackEntries(upload, [...entries], options);
  const read = members.length === 1 ? memberLayers : layersAmongOthers;
  const found = [];
  for (const member of members) found.push({ member, layers: await read(member, unpacked, options) });
  return namedByPlace(found);
}

function isPart(extension: string): boolean {
  return Object.values(COMPANIONS).some((companions) => companions.includes(extension));
}
