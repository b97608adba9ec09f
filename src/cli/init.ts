import { basename, dirname, relative, resolve } from 'node:path';
import type { Command } from 'commander';
import { actionFilePath, appendActions, checkAddable } from '../authoring/action-file-edits.ts';
import { createTable } from '../authoring/create-table.ts';
import { draftActions, draftNames } from '../authoring/draft.ts';
import { readSample, type Sample } from '../authoring/sample.ts';
import { Failure } from '../common/failure.ts';
import { findLayerByName, type LayerData, postgresSource } from '../layers/layer-data.ts';
import { MissingPart, takesPoints } from '../layers/table.ts';
import { inEnglish } from '../messages/render.ts';
import { loadProject } from '../projects/load.ts';
import type { Layer } from '../projects/project.ts';
import type { Runtime } from '../runtime/runtime.ts';
import { Upload } from '../tabular/upload.ts';
import { type CommonOptions, commandOf, withRuntime } from './common.ts';
import { print, withProgressBar } from './output.ts';

interface InitOptions extends CommonOptions {
  layer: string;
  sample?: string;
  createTable?: boolean;
}

async function existingTable({ layers }: Runtime, layer: Layer): Promise<LayerData | undefined> {
  const isMissing = (error: unknown): boolean => error instanceof MissingPart && error.part === 'table';
  return withProgressBar('Opening the database', () => layers.open(layer)).catch((error: unknown) =>
    isMissing(error) ? undefined : Promise.reject(error),
  );
}

async function newTable(runtime: Runtime, layer: Layer, options: InitOptions, sample?: Sample): Promise<LayerData> {
  if (!options.createTable || !sample) {
    throw new Failure(
      'invalid_request',
      `The table of "${layer.name}" does not exist. Add --create-table and --sample FILE to make it.`,
    );
  }
  const source = postgresSource(layer);
  print(await createTable(runtime.databases.forConnection(source.connection), layer, source, sample), '');
  return runtime.layers.open(layer, { fresh: true });
}

async function init(runtime: Runtime, path: string, options: InitOptions): Promise<void> {
  if (!/\.qg[sz]$/.test(path))
    throw new Failure('invalid_request', `"${path}" is not the path of a .qgs or .qgz file.`);
  const project = loadProject(basename(dirname(resolve(path))), resolve(path));
  const layer = findLayerByName(project, options.layer);
  const source = postgresSource(layer);
  if (source.isQuery)
    throw new Failure('invalid_request', `The layer "${layer.name}" is a query. Choose the layer of a table.`);
  const names = draftNames(layer);
  checkAddable(project, names);
  const existing = await existingTable(runtime, layer);

  const { limits } = runtime.settings;
  const upload = options.sample === undefined ? undefined : await Upload.open(options.sample, limits);
  const fields = (existing?.table.columns ?? layer.fields).map(({ name }) => name);
  const isOfPoints = takesPoints(existing?.table.geometry?.type ?? source.geometryType ?? 'Geometry');
  const sample = upload && (await readSample(upload, fields, isOfPoints, limits).finally(() => upload.close()));
  const { actions, notes } = await draftActions(existing ?? (await newTable(runtime, layer, options, sample)), sample);
  appendActions(project, actions);
  print(`Added ${names.join(' and ')} to ${relative('.', actionFilePath(project))}.`, ...notes.map(inEnglish));
  print(`Try: qgs-actions run ${project.repository}/${project.name} ${names[1]} --file ${options.sample ?? 'FILE'}`);
}

export function addInit(program: Command): void {
  commandOf(program, 'init <project.qgs>', "draft import and validate actions from a layer's table")
    .requiredOption('--layer <layer>', "the layer's name or id")
    .option('--sample <file>', 'a file such as users will send, whose columns are mapped')
    .option('--create-table', "make the layer's missing table from the sample")
    .action((path: string, options: InitOptions) => withRuntime(options, (runtime) => init(runtime, path, options)));
}
