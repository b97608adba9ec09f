// Optional fields that a file lacks, and columns of the file that nothing reads.

import { setting } from '../../common/citing.ts';
import { nearest } from '../../common/nearest.ts';
import { excerpt } from '../../common/text.ts';
import { phrase } from '../../messages/phrase.ts';
import type { FileWarning } from '../../tabular/table.ts';
import { indexesOf } from '../open/geometry-columns.ts';
import type { OpenedFile } from '../open/open-file.ts';
import type { ImportField } from '../settings/fields.ts';
import type { ResolvedSettings } from '../settings/resolve.ts';

const MOST_COLUMNS_LISTED = 200;

/** The settings as they apply to this file: what it lacks is neither read nor compared. */
export function settingsForFile(
  settings: ResolvedSettings,
  { absentFields, geometryInput }: OpenedFile,
): ResolvedSettings {
  const geometry = geometryInput && settings.geometry;
  const absent = [...absentFields.map(({ column }) => column), geometry ? undefined : settings.geometry?.column];
  return Object.freeze({
    ...settings,
    geometry,
    fields: settings.fields.filter((column) => !absent.includes(column)),
    matchColumns: settings.matchColumns.filter((column) => !absent.includes(column)),
  });
}

export function unusedColumns({ file, columns, rivalInputs, isStored }: OpenedFile): string[] {
  if (isStored) return [];
  const used = new Set(Object.values(columns));
  const ofGeometry = [file.geometry?.index, ...rivalInputs.flatMap(indexesOf)];
  const unused = file.headers.filter((header, at) => header && !used.has(header) && !ofGeometry.includes(at));
  return unused.slice(0, MOST_COLUMNS_LISTED).map((header) => excerpt(header));
}

/** A misspelt header would otherwise leave its field empty without a word. */
export function lookalikeWarnings(opened: OpenedFile, described: readonly ImportField[]): FileWarning[] {
  const isOfAField = (header: string): boolean =>
    described.some(({ name, title }) => header === name || header === title);
  const unused = unusedColumns(opened).filter((header) => !isOfAField(header));
  return opened.absentFields.flatMap(({ name, title }) => {
    const header = nearest(title, unused) ?? nearest(name, unused);
    if (header === undefined) return [];
    return [
      {
        code: 'lookalike_column',
        reason: phrase('form.lookalikeColumn', { header, title, setting: setting('columns') }),
      },
    ];
  });
}
