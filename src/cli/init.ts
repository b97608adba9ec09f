import { basename, dirname, relative, resolve } from 'node:path';
import type { Command } from 'commander';
import { actionFilePath, appendActions, checkAddable } from '../authoring/action-file-edits.ts';
import { createTable } from '../authoring/create-table.ts';
import { draftActions, draftNames } from '../authoring/draft.ts';
import { explainAction } from '../authoring/explain.ts';
import { readSample, type Sample } from '../authoring/sample.ts';
import { Failure } from '../common/failure.ts';
import { MissingPart } from '../layers/describe-table.ts';
import { findLayerByName, type LayerData, postgresSource } from '../layers/layer-data.ts';
import { takesPoints } from '../layers/table.ts';
import { phrase } from '../messages/phrase.ts';
import { loadProject } from '../projects/load.ts';
import type { Layer } from '../projects/project.ts';
import { openWithCompanions } from '../tabular/archives/bundle.ts';
import { type CommandContext, type CommonOptions, commandOf, withRuntime } from './common.ts';

interface InitOptions extends CommonOptions {
  layer: string;
  sample?: string;
  createTable?: boolean;
}

async function existingTable({ runtime, terminal }: CommandContext, layer: Layer): Promise<LayerData | undefined> {
  try {
    return await terminal.withProgressBar(phrase('cli.opening'), () => runtime.layers.open(layer));
  } catch (error) {
    if (error instanceof MissingPart && error.part === 'table') return undefined;
    throw error;
  }
}

async function newTable(
  { runtime, terminal }: CommandContext,
  layer: Layer,
  options: InitOptions,
  sample?: Sample,
): Promise<LayerData> {
  if (!options.createTable || !sample) {
    throw new Failure('invalid_request', phrase('cli.tableMissing', { layer: layer.name }));
  }
  const source = postgresSource(layer);
  terminal.print(await createTable(runtime.databases.forConnection(source.connection), layer, source, sample), '');
  return runtime.layers.open(layer, { fresh: true });
}

async function init(context: CommandContext, path: string, options: InitOptions): Promise<void> {
  if (!/\.qg[sz]$/.test(path)) throw new Failure('invalid_request', phrase('cli.notAProjectFile', { path }));
  const project = loadProject(basename(dirname(resolve(path))), resolve(path));
  const layer = findLayerByName(project, options.layer);
  const source = postgresSource(layer);
  if (source.isQuery) throw new Failure('invalid_request', phrase('cli.layerIsQuery', { layer: layer.name }));
  const names = draftNames(layer);
  checkAddable(project, names);
  const existing = await existingTable(context, layer);

  const { limits } = context.runtime.settings;
  const upload = options.sample === undefined ? undefined : await openWithCompanions(options.sample, limits);
  const aliases = layer.fields.flatMap(({ alias }) => alias ?? []);
  const fields = [...(existing?.table.columns ?? layer.fields).map(({ name }) => name), ...aliases];
  const isOfPoints = takesPoints(existing?.table.geometry?.type ?? source.geometryType ?? 'Geometry');
  const sample = upload && (await readSample(upload, fields, isOfPoints, limits).finally(() => upload.close()));
  const target = existing ?? (await newTable(context, layer, options, sample));
  const open = (other: Layer): Promise<LayerData> => context.runtime.layers.open(other);
  const { actions, notes } = await draftActions({ project, open }, target, sample, context.terminal.reader);
  appendActions(project, actions);

  const [first, second] = names;
  const command = `qgs-actions run ${project.repository}/${project.name} ${second} --file ${options.sample ?? 'FILE'}`;
  context.terminal.print(
    phrase('cli.actionsAdded', { first, second, file: relative('.', actionFilePath(project)) }),
    ...notes,
  );
  const drafted = loadProject(project.repository, project.path);
  const action = drafted.actions.find(({ name }) => name === first);
  if (action) context.terminal.print(...(await explainAction(context.runtime, drafted, action)), '');
  context.terminal.print(phrase('cli.try', { command }));
}

export function addInit(program: Command): void {
  commandOf(program, 'init <project.qgs>', "draft import and validate actions from a layer's form and table")
    .requiredOption('--layer <layer>', "the layer's name or id")
    .option('--sample <file>', 'a file such as users will send, whose columns are mapped')
    .option('--create-table', "make the layer's missing table from the sample")
    .action((path: string, options: InitOptions) => withRuntime(options, (context) => init(context, path, options)));
}
