// Makes each field's list ready before the import's transaction, so that keys are staged and nothing is rewritten.
import { quotedList } from '../../common/citing.ts';
import { abortFailure } from '../../common/failure.ts';
import type { WorkOptions } from '../../database/database.ts';
import type { Column } from '../../layers/table.ts';
import { storedValues } from '../../lookups/choices.ts';
import { lookupsOf } from '../../lookups/find-lookups.ts';
import { type Finder, type FindOptions, LongListFinder, shortListFinder, shortListOf } from '../../lookups/finder.ts';
import { type Entry, type Lookup, rowFilterOf, type TableList } from '../../lookups/lookup.ts';
import { nearbyEntries } from '../../lookups/table-entries.ts';
import { Translator, textsIn } from '../../lookups/translator.ts';
import { phrase, type Wording } from '../../messages/phrase.ts';
import type { FileWarning, Row } from '../../tabular/table.ts';
import type { OpenedFile } from '../open/open-file.ts';
import type { Destination } from '../plan/plan.ts';
import { columnsFromFile } from '../settings/columns.ts';
import { type CopiedRow, copyOfChoices } from './row-filter.ts';
import { checkSynonymFields, synonymsFor, synonymsOf } from './synonyms.ts';

/** Finding the nearest labels is slow, so only a field's first unknown values get them. */
export const MOST_SUGGESTED = 100;
const VALUES_PER_BATCH = 10_000;

export interface FieldLabels {
  readonly translator: Translator;
  /** Where suggestions are taken from: a short list whole, or some entries of a long one. */
  readonly nearby: readonly Entry[];
  /** The rows that a `RowFilter` needs, when they lie in another database. */
  readonly copied?: readonly CopiedRow[];
}

type LabelWork = Destination & WorkOptions;

/** In batches, each with a list of cells for each of the columns. */
type CellBatches = (columns: Column[]) => AsyncIterable<string[][]>;

/** The rows that are to be read: a file's, or the layer's own. */
interface Cells extends Pick<OpenedFile, 'isStored' | 'requested'> {
  /** Undefined for a field that they lack. */
  headerOf(name: string): string | undefined;
  hasGeometry: boolean;
  batches: CellBatches;
}

interface Lists {
  labels: ReadonlyMap<string, FieldLabels>;
  warnings: FileWarning[];
}

interface Field {
  lookup: Lookup;
  finder: Finder;
  entries?: readonly Entry[];
}

function cellsAt(rows: Row[], index: number): string[] {
  const found: string[] = [];
  for (const { cells, shown } of rows) {
    if (cells[index]) found.push(cells[index]);
    // Which of the two is read depends on the column's type.
    if (shown?.[index]) found.push(shown[index]);
  }
  return found;
}

function fileCells({ file, headers }: OpenedFile): CellBatches {
  return async function* (columns) {
    const indexes = columns.map(({ name }) => headers.indexOf(name) as number);
    for await (const batch of file.rows()) yield indexes.map((index) => cellsAt(batch, index));
  };
}

function storedCells(work: LabelWork): CellBatches {
  return async function* (columns) {
    for (const column of columns) {
      const values = await storedValues(work.target, column, work.visible, work);
      for (let start = 0; start < values.length; start += VALUES_PER_BATCH) {
        const batch = values.slice(start, start + VALUES_PER_BATCH).map((value) => value.trim());
        yield columns.map((other) => (other === column ? batch.filter(Boolean) : []));
      }
    }
  };
}

/** Reads the file once for all its long lists. */
async function askLongLists(fields: Field[], cellsOf: CellBatches, { signal }: WorkOptions): Promise<void> {
  const long = fields.flatMap(({ lookup, finder }) => (finder instanceof LongListFinder ? { lookup, finder } : []));
  if (long.length === 0) return;
  for await (const cellsByColumn of cellsOf(long.map(({ lookup }) => lookup.column))) {
    if (signal?.aborted) throw abortFailure(signal);
    for (const [at, { lookup, finder }] of long.entries()) {
      for (const cell of cellsByColumn[at] ?? []) {
        for (const text of textsIn(cell, lookup)) finder.add(text);
      }
      if (finder.isFull) await finder.ask();
    }
  }
  for (const { finder } of long) await finder.ask();
}

async function fieldOf(lookup: Lookup, options: FindOptions): Promise<Field> {
  // A row's filter is worked out in the database, on the entries that the file names.
  const entries = rowFilterOf(lookup) ? undefined : await shortListOf(lookup, options);
  if (entries) return { lookup, entries, finder: shortListFinder(lookup, entries, options) };
  return { lookup, finder: new LongListFinder(lookup, options) };
}

async function labelsOfField(work: LabelWork, opened: Cells, field: Field): Promise<FieldLabels> {
  const { lookup, finder, entries } = field;
  const ofAction = opened.isStored ? undefined : work.settings.synonyms;
  const synonyms = await synonymsOf(lookup, ofAction, opened.requested.synonyms, work);
  const translator = new Translator(lookup, finder, synonyms);
  if (!(finder instanceof LongListFinder)) return { translator, nearby: entries ?? [] };
  const unknown = finder.unknownTexts().filter((text) => typeof translator.translate(text) !== 'string');
  const nearby = await nearbyEntries(lookup.list as TableList, unknown.slice(0, MOST_SUGGESTED), work);
  return { translator, nearby, copied: await copyOfChoices(lookup, [...finder.keys(), ...synonyms.values()], work) };
}

/** A filter cannot be worked out on values that the file does not give. */
function withUsableFilter(lookup: Lookup, { settings }: LabelWork, opened: Cells, inFile: Column[]): Lookup {
  const given = [...inFile, settings.parent, opened.hasGeometry && settings.geometry?.column];
  const absent = rowFilterOf(lookup)?.formColumns.filter((column) => !given.includes(column)) ?? [];
  if (absent.length === 0) return lookup;
  const reason = phrase('lookups.filterNeeds', { fields: quotedList(absent.map(({ name }) => name)) });
  const gaps = [...lookup.gaps, phrase('lookups.filterNotApplied', { reason })];
  return { ...lookup, list: { ...(lookup.list as TableList), rowFilter: undefined }, gaps };
}

/** A field without a list may still have synonyms. */
function bareLookup({ target, settings }: LabelWork, opened: Cells, column: Column): Lookup | undefined {
  const hasSynonyms = [settings, opened.requested].some(({ synonyms }) => synonymsFor(column.name, synonyms).size > 0);
  if (!hasSynonyms) return undefined;
  return { target, column, source: '', allowsSeveral: false, severity: 'error', isOpen: true, gaps: [] };
}

function gapWarning({ column }: Lookup, { headerOf }: Cells, gap: Wording): FileWarning {
  const header = headerOf(column.name) ?? column.name;
  return { code: 'list_not_applied', reason: phrase('checks.inColumn', { header, reason: gap }) };
}

/** What turns the labels of these cells into keys, and the warnings about the lists that are not applied whole. */
async function readLists(opened: Cells, work: LabelWork): Promise<Lists> {
  const columns = columnsFromFile(work.settings);
  const names = columns.map(({ name }) => name);
  checkSynonymFields(opened.requested.synonyms, names);
  const inFile = columns.filter(({ name }) => opened.headerOf(name) !== undefined);
  const options = { signal: work.signal, timeoutMs: work.timeoutMs, keysOnly: opened.isStored };
  const lookups = await lookupsOf(
    work.target,
    work.settings,
    inFile.map(({ name }) => name),
  );
  const fields: Field[] = [];
  for (const column of inFile) {
    const lookup = lookups.get(column.name) ?? bareLookup(work, opened, column);
    if (lookup) fields.push(await fieldOf(withUsableFilter(lookup, work, opened, inFile), options));
  }
  await askLongLists(fields, opened.batches, work);

  const labels = new Map<string, FieldLabels>();
  for (const field of fields) labels.set(field.lookup.column.name, await labelsOfField(work, opened, field));
  const gaps = fields.flatMap(({ lookup }) => lookup.gaps.map((gap) => gapWarning(lookup, opened, gap)));
  return { labels, warnings: gaps };
}

export function withLists(opened: OpenedFile, { labels, warnings }: Lists): OpenedFile {
  return Object.freeze({ ...opened, labels, warnings: [...opened.warnings, ...warnings] });
}

export function listsForFile(opened: OpenedFile, work: LabelWork): Promise<Lists> {
  const { requested, columns, geometryInput } = opened;
  const headerOf = (name: string): string | undefined => (Object.hasOwn(columns, name) ? columns[name] : undefined);
  return readLists(
    { isStored: false, requested, headerOf, hasGeometry: !!geometryInput, batches: fileCells(opened) },
    work,
  );
}

/** Stored values must be keys. */
export function listsForStoredRows(work: LabelWork): Promise<Lists> {
  const hasGeometry = !!work.settings.geometry;
  return readLists(
    { isStored: true, requested: {}, headerOf: (name) => name, hasGeometry, batches: storedCells(work) },
    work,
  );
}
