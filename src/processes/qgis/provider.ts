import { existsSync } from 'node:fs';
import { cp } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { denial } from '../../access/access.ts';
import type { Caller } from '../../access/identity.ts';
import { matchesAny } from '../../access/rules-file.ts';
import type { Engine } from '../../actions/engine.ts';
import { Failure } from '../../common/failure.ts';
import { mediaTypeOf } from '../../common/media-type.ts';
import { phrase } from '../../messages/phrase.ts';
import type { Settings } from '../../settings/schema.ts';
import { INPUTS_FOLDER, writeInputFile } from '../input-files.ts';
import { InputFailure } from '../inputs.ts';
import type {
  Admission,
  Completion,
  Execution,
  Output,
  ProcessDescription,
  ProcessRequest,
  ProcessSummary,
  Provider,
} from '../process.ts';
import { type Algorithm, callBridge, findQgisProcess, type QgisParameter } from './bridge.ts';
import { DONE_OUTPUT, describeAlgorithm, LAYER_DESTINATIONS, PROJECT_OUTPUT, WMS } from './describe.ts';
import { layerSpecOf, offeredLayers, projectOfMap } from './layers.ts';
import { PLAIN_NAME, qgisValue, type ValueContext } from './values.ts';

const PROJECT_FILE = 'results.qgs';
const LISTING_MS = 120_000;

/** Where a QGIS Server finds the results that WMS references name. */
export const publishedResults = ({ data_dir }: Settings): string => join(data_dir, 'results');

function extensionOf({ type, definition }: QgisParameter, settings: Settings['qgis']): string {
  if (type === 'folderDestination') return '';
  if (type === 'fileDestination') return `.${/\*\.(\w+)/.exec(String(definition.file_filter))?.[1] ?? 'txt'}`;
  return `.${type === 'rasterDestination' ? settings.raster_extension : settings.vector_extension}`;
}

function wmsReference(template: string, jobId: string, layer: string): string {
  const values: Record<string, string> = {
    job: jobId,
    project: PROJECT_FILE,
    layer: encodeURIComponent(layer),
    map_url: `wps-results:${jobId}/${PROJECT_FILE}`,
  };
  const complete = template.includes('{layer}') ? template : `${template}&layers={layer}`;
  return complete.replace(/\{(job|project|layer|map_url)\}/g, (_, name: string) => values[name] as string);
}

/** QGIS Processing. Its services are QGIS's providers, such as `native` and `model`. */
export class QgisProvider implements Provider {
  readonly #engine: Engine;
  readonly #settings: Settings['qgis'];
  #loading?: Promise<Algorithm[]>;
  #loaded: Algorithm[] = [];

  constructor(engine: Engine) {
    this.#engine = engine;
    this.#settings = engine.settings.qgis;
  }

  services(): { name: string; title: string }[] {
    return [...new Set(this.#loaded.map(({ provider }) => provider))].map((name) => ({ name, title: name }));
  }

  warmUp(): void {
    void this.#algorithms();
  }

  async list(caller: Caller, map?: string): Promise<ProcessSummary[]> {
    const permitted: ProcessSummary[] = [];
    for (const algorithm of await this.#algorithms()) {
      const description = describeAlgorithm(algorithm, this.#settings);
      if (description && (await this.#permits(caller, description, map))) permitted.push(description);
    }
    return permitted;
  }

  async describe(caller: Caller, processId: string, map?: string): Promise<ProcessDescription | undefined> {
    const algorithm = (await this.#algorithms()).find(({ id }) => id === processId);
    const description = algorithm && describeAlgorithm(algorithm, this.#settings);
    if (!algorithm || !description) return undefined;
    if (!(await this.#permits(caller, description, map))) throw denial(caller, 'run this process');
    if (map === undefined) return description;
    return describeAlgorithm(
      algorithm,
      this.#settings,
      offeredLayers(this.#engine, caller, await projectOfMap(this.#engine, caller, map)),
    );
  }

  async admit(request: ProcessRequest): Promise<Admission> {
    await this.#parameters(request);
    return { isRepeatable: false };
  }

  async execute(execution: Execution): Promise<Completion> {
    const { signal, jobId } = execution;
    const folder = await execution.folder();
    const { algorithm, parameters, layers } = await this.#parameters(execution, execution);
    const withoutPaths = (text: string): string =>
      text.replaceAll(`${folder}/`, '').replaceAll(`${this.#engine.settings.projects}/`, '');
    const results = await callBridge<Record<string, unknown>>(
      this.#settings,
      { id: algorithm.id, parameters, layers, project: join(folder, PROJECT_FILE) },
      {
        signal,
        answerBytes: execution.answerBytes,
        log: (line) => execution.log(withoutPaths(line)),
        progress: (percent) => execution.progress(percent, algorithm.title),
      },
      folder,
    ).catch((error: unknown) => {
      // A plain text is QGIS's own, and may name the server's folders.
      if (!(error instanceof Failure) || typeof error.detail !== 'string') throw error;
      throw new Failure(error.code, withoutPaths(error.detail), { cause: error.cause });
    });

    const template = this.#settings.wms_response_uri;
    const outputs: Record<string, Output> = {};
    for (const [name, { kind }] of Object.entries(describeAlgorithm(algorithm, this.#settings)?.outputs ?? {})) {
      const path = name === PROJECT_OUTPUT ? join(folder, PROJECT_FILE) : (parameters[name] as string);
      const layer = layers[path];
      if (kind === 'literal') {
        const value = results[name] ?? (name === DONE_OUTPUT || undefined);
        if (value !== undefined) outputs[name] = { value: typeof value === 'string' ? withoutPaths(value) : value };
      } else if (existsSync(path)) {
        outputs[name] =
          template && layer
            ? { href: wmsReference(template, jobId, layer), mediaType: WMS }
            : { file: basename(path), mediaType: mediaTypeOf(path) };
      }
    }
    if (template) {
      await cp(folder, join(publishedResults(this.#engine.settings), jobId), {
        recursive: true,
        filter: (path) => basename(path) !== INPUTS_FOLDER,
      });
    }
    return { outputs };
  }

  #permits(caller: Caller, process: ProcessSummary, map?: string): Promise<boolean> | false {
    const { allow_anonymous, groups } = this.#settings;
    return (
      (caller.identity.authenticated || allow_anonymous) &&
      this.#engine.access.mayRunProcess(caller, process, map, groups)
    );
  }

  /** Asked of QGIS once. Where it is absent or broken, everything else goes on working. */
  #algorithms(): Promise<Algorithm[]> {
    this.#loading ??= this.#load().catch((error: unknown) => {
      this.#engine.log.error({ err: error }, 'QGIS cannot list its algorithms, so none is published');
      return [];
    });
    return this.#loading;
  }

  async #load(): Promise<Algorithm[]> {
    const { expose, providers_path } = this.#settings;
    if (expose.length === 0 && !providers_path) return [];
    if (!findQgisProcess(this.#settings))
      throw new Error('qgis_process is not installed. Install QGIS, or set [qgis] command.');
    const listener = { signal: AbortSignal.timeout(LISTING_MS), log: (line: string) => this.#engine.log.warn(line) };
    const { exposed, algorithms } = await callBridge<{ exposed: string[]; algorithms: Algorithm[] }>(
      this.#settings,
      undefined,
      listener,
    );
    const published = ['model', 'script', ...exposed];
    this.#loaded = algorithms.filter(({ id, provider }) => published.includes(provider) || matchesAny(expose, id));
    return this.#loaded;
  }

  /** Without an execution, the inputs are only checked. */
  async #parameters({ caller, processId, map, inputs }: ProcessRequest, execution?: Execution) {
    const algorithm = (await this.#algorithms()).find(({ id }) => id === processId) as Algorithm;
    const project = map === undefined ? undefined : await projectOfMap(this.#engine, caller, map);
    const context: ValueContext = {
      algorithm,
      settings: this.#settings,
      layers: project ? offeredLayers(this.#engine, caller, project) : [],
      crs: project?.crs?.authid || undefined,
      openLayer: async (layer) =>
        execution && project
          ? layerSpecOf(this.#engine, execution, project, layer)
          : { name: '', provider: '', source: '' },
      saveFile: async (extension, content) =>
        execution
          ? writeInputFile(execution, extension, typeof content === 'string' ? [content] : content.chunks())
          : '',
    };
    const parameters: Record<string, unknown> = {};
    /** Path -> the layer's name. */
    const layers: Record<string, string> = {};
    for (const given of algorithm.parameters) {
      const value = inputs[given.name];
      if (!given.isDestination) {
        if (value !== undefined) parameters[given.name] = await qgisValue(given, value, context);
        continue;
      }
      if (value && !PLAIN_NAME.test(String(value)))
        throw new InputFailure(given.name, phrase('processes.qgis.notName', { name: given.name }));
      const fileName = given.name.replace(/\W/g, '_');
      const path = join((await execution?.folder()) ?? '', fileName + extensionOf(given, this.#settings));
      parameters[given.name] = path;
      if (LAYER_DESTINATIONS.includes(given.type)) layers[path] = String(value || fileName);
    }
    return { algorithm, parameters, layers };
  }
}
