import type { WorkOptions } from '../database/database.ts';
import { changesMissingRows } from '../imports/missing/missing-settings.ts';
import { isTiedSql, type Tie } from '../imports/plan/tie.ts';
import { prepareForBulkWork } from '../imports/session.ts';
import { FEATURE, type RowLimit, readLayer, rowsOf } from '../layers/layer-data.ts';
import type { Reader } from '../messages/language.ts';
import { csvChunks } from '../tabular/export/csv.ts';
import { geoJsonChunks } from '../tabular/export/geojson.ts';
import { type OutputGeometry, writeGeoPackage } from '../tabular/export/geopackage.ts';
import { Guards } from '../tabular/export/guards.ts';
import type { Output, OutputRow } from '../tabular/export/output.ts';
import { withWhole } from '../tabular/export/row-version.ts';
import { type SpooledOutput, spoolOutput } from '../tabular/export/spool.ts';
import type { ReadLimits } from '../tabular/table.ts';
import { workbookChunks } from '../tabular/xlsx/write/workbook.ts';
import { ExportRows } from './export-rows.ts';
import type { ExportField } from './fields.ts';
import type { Download, ExportFormat } from './formats.ts';
import { heldGeometry, shapeLayout } from './shapes.ts';
import { csvSpelling } from './spelling.ts';

export interface LayerExport extends Tie, WorkOptions {
  readonly format: ExportFormat;
  readonly fields: readonly ExportField[];
  readonly rowLimit?: RowLimit;
  readonly reader: Reader;
  readonly limits: ReadLimits;
}

interface Spooled {
  output: SpooledOutput;
  geometry?: OutputGeometry;
}

/** The sheet or the layer is named as the action expects it. */
export function outputName({ target, settings }: Tie, format: ExportFormat): string {
  const expected = format === 'xlsx' ? settings.sheet : settings.source_layer;
  return typeof expected === 'string' ? expected : target.layer.title;
}

function withWholeInVersions(output: SpooledOutput, whole: string): SpooledOutput {
  const at = output.columns.length - 1;
  async function* rows(): AsyncGenerator<OutputRow[]> {
    for await (const batch of output.rows())
      yield batch.map((row) => row.with(at, withWhole(row[at] as string, whole)));
  }
  return { ...output, rows };
}

async function spoolLayer(job: LayerExport): Promise<Spooled> {
  const { target, settings, fields, format, signal, timeoutMs } = job;
  const rows = new ExportRows(target, settings, fields, shapeLayout(settings, format, fields));
  const selection = { from: `${rowsOf(target, job.rowLimit)} AS ${FEATURE}`, where: isTiedSql(job, FEATURE) };
  const heading = { name: outputName(job, format), columns: rows.columns };
  let output: SpooledOutput | undefined;
  try {
    return await readLayer(
      target,
      { signal, timeoutMs, bulk: true, lane: String(target.table.oid) },
      async (transaction) => {
        await prepareForBulkWork(transaction);
        const geometry = settings.geometry && (await heldGeometry(transaction, settings.geometry, format, selection));
        output = await spoolOutput(heading, rows.read(transaction, selection), job.limits);
        const needsWhole = changesMissingRows(settings.missingPolicy);
        return { output: needsWhole ? withWholeInVersions(output, rows.whole) : output, geometry };
      },
    );
  } catch (error) {
    await output?.close();
    throw error;
  }
}

function textChunks({ settings, format, reader }: LayerExport, output: Output): AsyncIterable<Uint8Array> {
  if (format === 'geojson') return geoJsonChunks(output);
  if (format === 'csv') return csvChunks(output, csvSpelling(settings, reader.language));
  return workbookChunks(output, { guards: new Guards(settings.missing_values), decimal: settings.decimal });
}

/** The rows as the import would take them back. Whatever can fail does so before the first chunk. */
export async function exportLayer(job: LayerExport): Promise<Download> {
  const { format, target, limits, signal } = job;
  const name = `${target.layer.title}.${format}`;
  const { output, geometry } = await spoolLayer(job);
  try {
    if (format !== 'gpkg') return { name, format, chunks: textChunks(job, output), close: output.close };
    const file = await writeGeoPackage(output, geometry, { limits, signal });
    await output.close();
    return { name, format, chunks: file.chunks(), close: () => file.close() };
  } catch (error) {
    await output.close();
    throw error;
  }
}
