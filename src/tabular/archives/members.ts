// Which entries of an archive make up a dataset. Archives also hold folders, pictures, notes and a system's litter.

import { posix } from 'node:path';
import type { ZipEntry } from './zip.ts';

/** The formats that are made of several files: the main file's extension, and those of the files beside it. */
export const COMPANIONS: Readonly<Record<string, readonly string[]>> = {
  '.shp': ['.shx', '.dbf', '.prj', '.cpg', '.cst'],
  '.tab': ['.dat', '.map', '.id', '.ind', '.dbf'],
  '.mif': ['.mid'],
};
/** The catalogue of a File Geodatabase. */
const GEODATABASE = 'a00000001.gdbtable';
const LITTER = /(^|\/)(__MACOSX\/|\.[^/.][^/]*$|~\$|thumbs\.db$|desktop\.ini$)/i;

export interface Member {
  /** `.shp`, `.tab`, `.mif` or `.gdb`. Absent for a single file, whose content tells its format. */
  kind?: string;
  /** In the archive. For a geodatabase, that of its folder. */
  path: string;
  main: ZipEntry;
  /** By extension, or in a geodatabase by name. */
  parts: Map<string, ZipEntry>;
}

export const extensionOf = (path: string): string => posix.extname(path).toLowerCase();

export function withoutExtension(path: string): string {
  return path.slice(0, path.length - extensionOf(path).length);
}

function geodatabaseOf(main: ZipEntry, files: ZipEntry[]): Member {
  const folder = posix.dirname(main.path);
  const inFolder = files.filter(
    ({ path }) => posix.dirname(path) === folder && /(^|\/)a[\da-f]{8}\.gdb\w+$/i.test(path),
  );
  const parts = new Map(inFolder.map((entry) => [posix.basename(entry.path).toLowerCase(), entry]));
  return { kind: '.gdb', path: folder, main, parts };
}

function singleFile(main: ZipEntry): Member {
  return { path: main.path, main, parts: new Map([['', main]]) };
}

export function filesAmong(entries: ZipEntry[]): ZipEntry[] {
  return entries.filter(({ path }) => !path.endsWith('/') && !LITTER.test(path));
}

/** `extensions` are those of the formats that are one file. */
export function membersOf(files: ZipEntry[], extensions: readonly string[]): Member[] {
  const byPath = new Map(files.map((entry) => [entry.path.toLowerCase(), entry]));
  const members = files.flatMap((main): Member[] => {
    const extension = extensionOf(main.path);
    if (posix.basename(main.path).toLowerCase() === GEODATABASE) return [geodatabaseOf(main, files)];
    const companions = COMPANIONS[extension];
    if (!companions) return extensions.includes(extension) ? [singleFile(main)] : [];
    const parts = new Map([[extension, main]]);
    for (const companion of companions) {
      const part = byPath.get(withoutExtension(main.path).toLowerCase() + companion);
      if (part) parts.set(companion, part);
    }
    // A .tab that stands alone is more likely a text with tabs.
    if (extension === '.tab' && parts.size === 1) return [singleFile(main)];
    return [{ kind: extension, path: main.path, main, parts }];
  });
  // Beside other data, a text file is a note.
  const data = members.filter(({ path }) => extensionOf(path) !== '.txt');
  if (data.length > 0) return data;
  return members.length === 0 && files.length === 1 ? files.map(singleFile) : members;
}
