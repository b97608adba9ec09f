import { createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import type { Command } from 'commander';
import { operator } from '../access/identity.ts';
import { fileOptionsOf } from '../actions/file-options.ts';
import { rejectedRows } from '../actions/history.ts';
import type { ActionResult } from '../actions/result.ts';
import { runAction } from '../actions/run-action.ts';
import { plural } from '../common/text.ts';
import type { Report } from '../imports/report.ts';
import { findLayerByName } from '../layers/layer-data.ts';
import { Upload } from '../tabular/upload.ts';
import { type CommonOptions, collect, commandOf, EXIT, parsePairs, parseProjectName, withRuntime } from './common.ts';
import { print, printJson, withProgressBar } from './output.ts';

type Texts = 'layer' | 'feature' | 'file' | 'user' | 'wkt' | 'rejected' | 'sourceSrid' | 'dateFormat';
interface RunOptions extends CommonOptions, Partial<Record<Texts, string>> {
  input?: string[];
  column?: string[];
  partial?: boolean;
  validateOnly?: boolean;
  json?: boolean;
}

const EXAMPLES_SHOWN = 5;

function reportLines({ violations, duplicates, detected, import_id }: Report): string[] {
  const lines = violations.flatMap(({ severity, label, code, count, examples, ids }) => [
    '',
    `${severity}: ${label} [${code}]${ids.length > 0 ? `, ${plural(count, 'row')}` : ''}`,
    ...(ids.length > 0 ? examples : []).slice(0, EXAMPLES_SHOWN).map(({ line, column, value, reason }, at) => {
      const id = ids.length === examples.length && ids[at] !== String(line) ? ` (${ids[at]})` : '';
      const cell = column ? `, ${column}: ${value === null ? 'empty' : JSON.stringify(value)}` : '';
      return `  line ${line}${id}${cell}${reason ? `. ${reason}` : ''}`;
    }),
    ...(count > EXAMPLES_SHOWN ? [`  and ${count - EXAMPLES_SHOWN} more`] : []),
  ]);
  if (duplicates.count > 0) {
    const more = duplicates.count > 20 ? ', …' : '';
    lines.push(
      '',
      `error: ${plural(duplicates.count, 'duplicate')} of rows in the table: ${duplicates.ids.slice(0, 20).join(', ')}${more}`,
    );
  }
  const { format, encoding, delimiter, sheet, header_line, conventions = {} } = detected;
  const facts = [
    format,
    encoding,
    delimiter && `delimiter ${JSON.stringify(delimiter)}`,
    sheet && `sheet "${sheet}"`,
    header_line && `header on line ${header_line}`,
    ...Object.entries(conventions).map(
      ([header, { date_format }]) => `"${header}" ${date_format ? `as ${date_format}` : 'with decimal commas'}`,
    ),
  ];
  if (format !== 'table') lines.push('', `Read as ${facts.filter(Boolean).join(', ')}.`);
  return import_id ? [...lines, `Import id: ${import_id}`] : lines;
}

function printResult({ messages, report, numberMatched }: ActionResult): void {
  print(
    ...(report
      ? [messages[0]?.text ?? '', ...reportLines(report)]
      : [...messages.map(({ text }) => text), `${plural(numberMatched, 'feature')}; --json prints them.`]),
  );
  if (report) print(...messages.filter(({ level }) => level === 'info').map(({ text }) => text));
}

async function run(projectName: string, name: string, options: RunOptions): Promise<void> {
  const project = parseProjectName(projectName);
  await withRuntime(options, async (runtime, signal) => {
    const caller = { ...operator(options.user), baseUrl: runtime.settings.server.public_url?.replace(/\/$/, '') };
    const columns = parsePairs('--column', options.column);
    const request = {
      ...{
        ...project,
        name,
        caller,
        signal,
        featureId: options.feature,
        wkt: options.wkt,
        partial: options.partial,
        validateOnly: options.validateOnly,
      },
      layerId: options.layer && findLayerByName(runtime.catalog.get(project), options.layer).id,
      options: parsePairs('--input', options.input),
      fileOptions: fileOptionsOf(
        { ...options, source_srid: options.sourceSrid, date_format: options.dateFormat },
        columns,
      ),
    };
    const file =
      options.file === undefined
        ? undefined
        : await Upload.open(options.file === '-' ? '/dev/stdin' : options.file, runtime.settings.limits);
    const result = await withProgressBar('Starting', (progress) =>
      runAction(runtime, { ...request, file, progress }),
    ).finally(() => file?.close());
    (options.json ? printJson : printResult)(result);

    const rejectedId = result.links.find(({ rel }) => rel === 'rejected-rows')?.href.match(/rejected\/([\w-]+)/)?.[1];
    if (options.rejected && rejectedId)
      await pipeline(await rejectedRows(runtime, caller, project, rejectedId), createWriteStream(options.rejected));
    if (result.report?.status === 'rejected' || result.report?.status === 'partial') process.exitCode = EXIT.rejected;
  });
}

export function addRun(program: Command): void {
  commandOf(program, 'run <repository/project> <action>', 'run one action; exit 0 done, 1 rows rejected, 2 failed')
    .option('--layer <layer>', "the layer's id or name")
    .option('--feature <id>', 'the feature, for a feature action')
    .option('--file <file>', 'the CSV, .xlsx or GeoJSON file; - is standard input')
    .option('--input <name=value>', "set one of the action's inputs", collect)
    .option('--wkt <wkt>', 'the drawn geometry, in EPSG:4326')
    .option('--user <login>', 'the login to record (default: operator)')
    .option('--partial', 'import only the valid rows, where the action allows it')
    .option('--validate-only', 'check the file as an import would, and write nothing')
    .option('--rejected <file>', 'write the rejected rows and their reasons to this CSV file')
    .option('--json', 'print the HTTP body')
    .optionsGroup('Reading the file:')
    .option('--column <field=header>', 'say under which header a field stands', collect)
    .option('--source-srid <epsg>', "the CRS of the file's coordinates")
    .option('--encoding <name>', 'such as windows-1250')
    .option('--delimiter <sign>', 'such as ";" or tab')
    .option('--decimal <sign>', '"." or ","')
    .option('--date-format <format>', 'such as DD/MM/YYYY')
    .option('--sheet <name>', "a workbook's sheet")
    .action(run);
}
