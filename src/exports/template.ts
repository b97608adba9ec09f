// A blank file for an import.

import { Readable } from 'node:stream';
import { templateNames, templateOf } from '../imports/file-help.ts';
import { preferredHeader } from '../imports/open/headers.ts';
import { namesFromFile } from '../imports/settings/columns.ts';
import type { Lookup } from '../lookups/lookup.ts';
import type { Reader } from '../messages/language.ts';
import type { Output, OutputColumn } from '../tabular/export/output.ts';
import { workbookChunks } from '../tabular/xlsx/write/workbook.ts';
import { outputTypeOf } from './column-values.ts';
import { outputName } from './export-layer.ts';
import { dropDownOf, type FieldSource, listsOf } from './fields.ts';
import type { Download, SheetFormat } from './formats.ts';
import { type GuideColumn, guideOf } from './guide.ts';

async function templateColumn(source: FieldSource, name: string, lookup?: Lookup): Promise<OutputColumn & GuideColumn> {
  const { settings, signal, timeoutMs } = source;
  const header = preferredHeader(settings, name);
  const field = settings.described.find((candidate) => candidate.name === name);
  if (!namesFromFile(settings).includes(name)) {
    return { name, header, isCoordinate: true, type: name === 'wkt' ? 'text' : 'coordinate' };
  }
  if (!field) return { name, header, type: 'text' };
  if (lookup?.allowsSeveral) return { name, header, field, type: 'text', list: 'several' };
  if (lookup) {
    const choices = await dropDownOf(lookup, { signal, timeoutMs });
    return { name, header, field, type: 'text', choices, list: choices ? 'short' : 'long' };
  }
  // A spreadsheet keeps only 15 digits of a number that is typed in.
  const type = field.column.baseType === 'int8' ? 'text' : outputTypeOf(field.column);
  return { name, header, field, type };
}

async function workbookTemplate(source: FieldSource, reader: Reader): Promise<AsyncIterable<Uint8Array>> {
  const lists = await listsOf(source);
  const byHeader = new Map<string, OutputColumn & GuideColumn>();
  for (const name of templateNames(source.settings)) {
    const column = await templateColumn(source, name, lists.get(name));
    if (!byHeader.has(column.header)) byHeader.set(column.header, column);
  }
  const columns = [...byHeader.values()];
  const output: Output = { name: outputName(source, 'xlsx'), columns, surveys: [], count: 0, async *rows() {} };
  return workbookChunks(output, {}, guideOf(source, columns, reader));
}

export async function blankFile(
  source: FieldSource,
  actionName: string,
  format: SheetFormat,
  reader: Reader,
): Promise<Download> {
  const chunks =
    format === 'csv' ? Readable.from(Buffer.from(templateOf(source.settings))) : await workbookTemplate(source, reader);
  return { name: `${actionName}.${format}`, format, chunks, close: async () => {} };
}
