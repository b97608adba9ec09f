import { quotedList, setting, suggestionFor } from '../../common/citing.ts';
import { Failure } from '../../common/failure.ts';
import { excerpt } from '../../common/text.ts';
import { phrase, sentences } from '../../messages/phrase.ts';
import type { FileOptions } from '../../projects/action.ts';
import { openTable } from '../../tabular/open.ts';
import type { FileWarning, ReadLimits, ReadOptions, Table } from '../../tabular/table.ts';
import type { Upload } from '../../tabular/upload.ts';
import type { FieldLabels } from '../labels/field-labels.ts';
import { headerOfName, namesFromFile } from '../settings/columns.ts';
import type { ImportField } from '../settings/fields.ts';
import type { ResolvedSettings } from '../settings/resolve.ts';
import { COORDINATE_NAMES, USUAL_HEADERS } from './coordinate-names.ts';
import {
  chooseGeometryKind,
  GEOMETRY_NAMES,
  type GeometryInput,
  geometryInputOf,
  mappedKinds,
  rivalInputs,
  usesZ,
} from './geometry-columns.ts';
import { type HeaderProblem, Headers, mappedHeaders } from './headers.ts';
import { axisOrderWarnings, unknownKeyWarnings } from './mapping-warnings.ts';
import { withOwnCrs } from './own-crs.ts';
import { readingOptions } from './reading-options.ts';

/** A file whose headers have been matched with the names that the import needs. */
export interface OpenedFile {
  readonly file: Table;
  /** The "file" is the layer's own rows, read from the database. */
  readonly isStored: boolean;
  /** What the request says of how to read the file. It comes before the action's settings. */
  readonly requested: FileOptions;
  readonly headers: Headers;
  readonly geometryInput?: GeometryInput;
  /** Further geometries in the file, which have to agree with that one. */
  readonly rivalInputs: readonly GeometryInput[];
  /** Name -> header, of the names that are used. */
  readonly columns: Readonly<Record<string, string>>;
  /** The optional fields that the file lacks. */
  readonly absentFields: readonly ImportField[];
  readonly headerProblems: readonly HeaderProblem[];
  readonly warnings: readonly FileWarning[];
  /** By field, once `withLists` has added them. */
  readonly labels?: ReadonlyMap<string, FieldLabels>;
}

function expectedHeaders(settings: ResolvedSettings, requested: FileOptions): string[] {
  const mapped = [settings.columns, requested.columns].flatMap((columns) => Object.values(columns ?? {}).flat());
  const ofGeometry = settings.geometry ? Object.values(USUAL_HEADERS).flat() : [];
  const ofFields = namesFromFile(settings).flatMap((name) => [name, headerOfName(settings, name)]);
  return [...new Set(ofFields), ...mapped, ...ofGeometry];
}

function headersFor(name: string, settings: ResolvedSettings, requested: FileOptions): string[] {
  return [
    ...mappedHeaders(requested.columns, name),
    ...mappedHeaders(settings.columns, name),
    name,
    headerOfName(settings, name),
  ];
}

/** A request may say where a column is, but never add one. */
function checkRequestedColumns(settings: ResolvedSettings, requested: FileOptions): void {
  const known = new Set([...namesFromFile(settings), ...COORDINATE_NAMES, ...Object.keys(settings.columns ?? {})]);
  const unknown = Object.keys(requested.columns ?? {}).find((name) => !known.has(name));
  if (unknown === undefined) return;
  const detail = sentences(
    phrase('imports.unknownMapping', { name: excerpt(unknown) }),
    suggestionFor(unknown, known),
    phrase('imports.canMap', { names: quotedList([...known]) }),
  );
  throw new Failure('invalid_request', detail);
}

/** A file may lack its geometry only whole, and only if nobody has said where it is. */
function mayLackGeometry(headers: Headers, settings: ResolvedSettings, requested: FileOptions): boolean {
  const isInKey = !!settings.duplicate_check_fields?.includes(settings.geometry?.column.name ?? '');
  if (settings.geometry_required || isInKey || mappedKinds(requested.columns).length > 0) return false;
  return !Object.values(GEOMETRY_NAMES)
    .flat()
    .some((name) => headers.has(name));
}

/** An export never has a field that is hidden from users. */
function absentFieldsOf(
  file: Table,
  headers: Headers,
  settings: ResolvedSettings,
  requested: FileOptions,
): ImportField[] {
  const isAbsent = ({ name }: ImportField): boolean =>
    !headers.has(name) && mappedHeaders(requested.columns, name).length === 0;
  const mayBeAbsent = ({ inFile, isWithheld }: ImportField): boolean =>
    inFile === 'optional' || (!!isWithheld && file.versionIndex !== undefined);
  return settings.described.filter((field) => mayBeAbsent(field) && isAbsent(field));
}

/** When every field is optional, the wrong file would otherwise be stored as empty rows. */
function noKnownColumn(absent: ImportField[]): HeaderProblem {
  const fields = quotedList(absent.map(({ header }) => header));
  const label = phrase('form.noKnownColumn', { fields, setting: setting('columns') });
  return { code: 'missing_column', name: absent[0]?.name ?? '', label };
}

export function matchHeaders(file: Table, settings: ResolvedSettings, requested: FileOptions): OpenedFile {
  const ownGeometry = settings.geometry && mappedKinds(requested.columns).length === 0 ? file.geometry : undefined;
  const fixed = new Map(ownGeometry ? [['wkt', ownGeometry.index]] : []);
  const headers = new Headers(file.headers, settings, requested, fixed);
  const hasGeometry = settings.geometry && !mayLackGeometry(headers, settings, requested);
  const chosenKind = hasGeometry ? chooseGeometryKind(headers, settings, requested) : undefined;
  const kind = ownGeometry ? 'wkt' : chosenKind;
  const hasZ = !!kind && usesZ(headers, kind, settings, requested);
  const geometryInput = kind && geometryInputOf(headers, kind, hasZ);
  const absentFields = absentFieldsOf(file, headers, settings, requested);
  const present = namesFromFile(settings).filter((name) => !absentFields.some((field) => field.name === name));
  const names = [...present, ...(kind ? GEOMETRY_NAMES[kind] : []), ...(hasZ ? ['z'] : [])];
  return Object.freeze({
    file,
    isStored: false,
    requested,
    headers,
    geometryInput,
    rivalInputs: kind && !ownGeometry ? rivalInputs(headers, kind, settings, requested) : [],
    columns: headers.mapping(names),
    absentFields,
    headerProblems:
      names.length === 0 && absentFields.length > 0 ? [noKnownColumn(absentFields)] : headers.problemsWith(names),
    warnings: [
      ...(file.warnings ?? []),
      ...unknownKeyWarnings(settings),
      ...axisOrderWarnings(file.headers, geometryInput),
    ],
  });
}

export async function openFile(
  upload: Upload,
  settings: ResolvedSettings,
  requested: FileOptions,
  limits: ReadLimits,
  signal?: AbortSignal,
): Promise<OpenedFile> {
  checkRequestedColumns(settings, requested);
  const options: ReadOptions = {
    ...readingOptions(settings, requested),
    expectedHeaders: expectedHeaders(settings, requested),
    expectedFields: namesFromFile(settings).map((name) => headersFor(name, settings, requested)),
    geometryType: settings.geometry?.type,
    limits,
    signal,
  };
  let opened = await openTable(upload, options);
  // The action's `skip_lines` is meant for its usual files, and an export has data on those lines.
  if (opened.versionIndex !== undefined && settings.skip_lines?.length) {
    opened = await openTable(upload, { ...options, skip_lines: requested.skip_lines });
  }
  const reading = withOwnCrs(opened, settings, requested);
  return matchHeaders(reading.file, settings, reading.requested);
}
