import { extname } from 'node:path';
import type { Command } from 'commander';
import { operator } from '../access/identity.ts';
import { exportTarget, templateFile } from '../actions/export.ts';
import { Failure } from '../common/failure.ts';
import { EXPORT_FORMATS, formatNamed, SHEET_FORMATS } from '../exports/formats.ts';
import { findLayerByName } from '../layers/layer-data.ts';
import { phrase } from '../messages/phrase.ts';
import { type CommonOptions, commandOf, parseProjectName, withRuntime } from './common.ts';
import { STANDARD_OUTPUT, saveDownload } from './save.ts';

interface ExportOptions extends CommonOptions {
  output: string;
  format?: string;
  layer?: string;
  feature?: string;
  template?: boolean;
}

function formatNameOf({ format, output }: ExportOptions): string {
  const name = format ?? (output === STANDARD_OUTPUT ? 'csv' : extname(output).slice(1));
  if (name) return name;
  throw new Failure('invalid_request', phrase('export.noExtension'));
}

async function exportToFile(projectName: string, name: string, options: ExportOptions): Promise<void> {
  const project = parseProjectName(projectName);
  const format = formatNameOf(options);
  await withRuntime(options, async ({ runtime, terminal, signal }) => {
    const layerId = options.layer && findLayerByName(runtime.catalog.get(project), options.layer).id;
    const request = {
      ...project,
      name,
      layerId,
      featureId: options.feature,
      caller: operator(),
      signal,
      reader: terminal.reader,
    };
    const download = options.template
      ? await templateFile(runtime, request, formatNamed(format, SHEET_FORMATS))
      : await exportTarget(runtime, request, formatNamed(format, EXPORT_FORMATS));
    await saveDownload(download, options.output, signal);
    if (options.output !== STANDARD_OUTPUT) terminal.print(phrase('export.written', { path: options.output }));
  });
}

export function addExport(program: Command): void {
  commandOf(program, 'export <repository/project> <action>', "write an import's layer to a file that it takes back")
    .requiredOption('--output <file>', 'the file to write; - is standard output')
    .option('--format <format>', `${EXPORT_FORMATS.join(', ')} (default: the file's extension)`)
    .option('--layer <layer>', "the layer's id or name")
    .option('--feature <id>', 'the feature, for a feature action')
    .option('--template', 'write the blank template instead, as csv or xlsx')
    .action(exportToFile);
}
