import { createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import type { Command } from 'commander';
import { operator } from '../access/identity.ts';
import { changesOf } from '../actions/changes.ts';
import { fileOptionsOf } from '../actions/file-options.ts';
import { rejectedRows } from '../actions/history.ts';
import type { ActionCall } from '../actions/request.ts';
import type { ActionResult } from '../actions/result.ts';
import { runAction } from '../actions/run-action.ts';
import { rejectedWorkbook } from '../exports/rejected-workbook.ts';
import { parseJsonObject } from '../http/body.ts';
import { changesAsCsv } from '../imports/changes/change-files.ts';
import { findLayerByName } from '../layers/layer-data.ts';
import { phrase } from '../messages/phrase.ts';
import type { ProjectName } from '../projects/catalog.ts';
import type { Runtime } from '../runtime/runtime.ts';
import { openWithCompanions } from '../tabular/archives/bundle.ts';
import { type CommonOptions, collect, commandOf, EXIT, parsePairs, parseProjectName, withRuntime } from './common.ts';
import { resultLines } from './report.ts';
import { saveDownload } from './save.ts';

interface RunOptions extends CommonOptions {
  layer?: string;
  feature?: string;
  file?: string;
  user?: string;
  wkt?: string;
  rejected?: string;
  changes?: string;
  sourceSrid?: string;
  sourceLayer?: string;
  dateFormat?: string;
  timeZone?: string;
  hemisphereO?: string;
  missingValues?: string[];
  skipLines?: string[];
  accept?: string[];
  synonyms?: string;
  input?: string[];
  column?: string[];
  partial?: boolean;
  validateOnly?: boolean;
  json?: boolean;
}

function callOf({ catalog }: Runtime, project: ProjectName, name: string, options: RunOptions): ActionCall {
  const readingFields = {
    ...options,
    source_srid: options.sourceSrid,
    source_layer: options.sourceLayer,
    date_format: options.dateFormat,
    time_zone: options.timeZone,
    hemisphere_o: options.hemisphereO,
    missing_values: options.missingValues?.join(),
    skip_lines: options.skipLines?.join(),
    accept: options.accept?.join(),
    synonyms: options.synonyms && parseJsonObject(options.synonyms, '--synonyms'),
  };
  return {
    ...project,
    name,
    layerId: options.layer && findLayerByName(catalog.get(project), options.layer).id,
    featureId: options.feature,
    wkt: options.wkt,
    options: parsePairs('--input', options.input),
    fileOptions: fileOptionsOf(readingFields, parsePairs('--column', options.column)),
    partial: options.partial,
    validateOnly: options.validateOnly,
  };
}

/** The id in the path of one of the result's links. */
function linkedId({ links }: ActionResult, rel: string): string | undefined {
  return links.find((link) => link.rel === rel)?.href.match(/\/action\/\w+\/([\w-]+)/)?.[1];
}

async function run(projectName: string, name: string, options: RunOptions): Promise<void> {
  const project = parseProjectName(projectName);
  await withRuntime(options, async ({ runtime, terminal, signal }) => {
    const { server, limits } = runtime.settings;
    const caller = { ...operator(options.user), baseUrl: server.public_url?.replace(/\/$/, '') };
    const call = callOf(runtime, project, name, options);
    const path = options.file === '-' ? '/dev/stdin' : options.file;
    const file = path === undefined ? undefined : await openWithCompanions(path, limits);
    const request = { ...call, caller, file, signal, reader: terminal.reader, needsNoFeatures: !options.json };
    const result = await terminal
      .withProgressBar(phrase('cli.starting'), (progress) => runAction(runtime, { ...request, progress }))
      .finally(() => file?.close());
    if (options.json) terminal.printJson(result);
    else terminal.print(...resultLines(result));

    const rejectedId = linkedId(result, 'rejected-rows');
    if (options.rejected && rejectedId) {
      const csv = await rejectedRows(runtime, caller, project, rejectedId);
      if (/\.xlsx$/i.test(options.rejected))
        await saveDownload(await rejectedWorkbook(csv, limits), options.rejected, signal);
      else await pipeline(csv, createWriteStream(options.rejected));
    }
    if (options.changes) {
      const changesId = linkedId(result, 'changes');
      const batches = changesId ? await changesOf(runtime, caller, project, changesId) : [];
      await pipeline(changesAsCsv(batches), createWriteStream(options.changes));
    }
    if (result.report?.status === 'rejected' || result.report?.status === 'partial') process.exitCode = EXIT.rejected;
  });
}

export function addRun(program: Command): void {
  commandOf(program, 'run <repository/project> <action>', 'run one action; exit 0 done, 1 rows rejected, 2 failed')
    .option('--layer <layer>', "the layer's id or name")
    .option('--feature <id>', 'the feature, for a feature action')
    .option('--file <file>', 'the table or GIS file; a .shp brings the files beside it; - is standard input')
    .option('--input <name=value>', "set one of the action's inputs", collect)
    .option('--wkt <wkt>', 'the drawn geometry, in EPSG:4326')
    .option('--user <login>', 'the login to record (default: operator)')
    .option('--partial', 'import only the valid rows, where the action allows it')
    .option('--validate-only', 'check the file as an import would, and write nothing')
    .option('--rejected <file>', 'write the rejected rows and their reasons to this CSV or .xlsx file')
    .option('--changes <file>', 'write the old and new values of an update to this CSV file')
    .option('--json', 'print the HTTP body')
    .optionsGroup('Reading the file:')
    .option('--column <field=header>', 'say under which header a field stands', collect)
    .option('--source-layer <name>', 'the layer of a GeoPackage, an archive, a KML or a GPX')
    .option('--source-srid <epsg>', "the CRS of the file's coordinates")
    .option('--encoding <name>', 'such as windows-1250')
    .option('--delimiter <sign>', 'such as ";" or tab')
    .option('--decimal <sign>', '"." or ","')
    .option('--date-format <format>', 'such as DD/MM/YYYY')
    .option('--sheet <name>', "a workbook's sheet")
    .option('--missing-values <texts>', 'texts that mean NULL, such as NA,-9999', collect)
    .option('--skip-lines <lines>', 'line numbers to leave out, such as 2,58', collect)
    .option('--escape <sign>', 'a backslash, where one stands before each quote inside a cell')
    .option('--time-zone <zone>', "of times without one, such as Europe/Paris (default: the database's)")
    .option('--hemisphere-o <west|east>', 'what O means after a longitude')
    .option('--accept <doubts>', 'only warn of zero_position, rows_in_cell or mangled_column', collect)
    .option('--synonyms <json>', 'the keys of texts that a list lacks, such as {"state": {"Dead": "D"}}')
    .action(run);
}
