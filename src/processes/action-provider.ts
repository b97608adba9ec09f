import { denial } from '../access/access.ts';
import type { Caller } from '../access/identity.ts';
import type { Engine } from '../actions/engine.ts';
import { actionLane } from '../actions/lane.ts';
import type { ActionRequest } from '../actions/request.ts';
import { actionsNamed, openProject, permittedActions } from '../actions/resolve.ts';
import { admit, performAction } from '../actions/run-action.ts';
import { Failure } from '../common/failure.ts';
import { findLayerByName } from '../layers/layer-data.ts';
import { type Phrase, phrase } from '../messages/phrase.ts';
import type { Action, InputDefinition } from '../projects/action.ts';
import type { ProjectName } from '../projects/catalog.ts';
import { BrokenProject } from '../projects/load.ts';
import { mapNameOf, parseMapName, parseProcessId, processIdOf } from '../projects/process-id.ts';
import type { Project } from '../projects/project.ts';
import { FILE_MEDIA_TYPES } from '../tabular/formats.ts';
import type { Upload } from '../tabular/upload.ts';
import {
  type Admission,
  type Completion,
  type Execution,
  GEOJSON,
  type Parameter,
  type ProcessDescription,
  type ProcessRequest,
  type ProcessSummary,
  type Provider,
  parameter,
} from './process.ts';
import { readingParameters, splitReadingInputs } from './reading-inputs.ts';

function declaredParameter(name: string, input: InputDefinition, fallback: unknown): Parameter {
  const { type, title = name, minimum, maximum, pattern } = input;
  const bound = (value: unknown): number | undefined => (typeof value === 'number' ? value : undefined);
  return parameter('literal', title, {
    schema: {
      type: type === 'date' ? 'string' : type,
      format: type === 'date' ? 'date' : undefined,
      enum: input.enum,
      minimum: bound(minimum),
      maximum: bound(maximum),
      default: fallback ?? undefined,
      pattern: pattern === undefined ? undefined : `^(?:${pattern})$`,
    },
    minOccurs: input.required && (fallback ?? null) === null ? 1 : 0,
    // `runAction` checks it, as for every other entrance.
    isLoose: true,
  });
}

function summaryOf(project: Project, { name, title, description, type, scope }: Action): ProcessSummary {
  return { id: processIdOf(project, name), service: project.repository, title, description, keywords: [type, scope] };
}

/** Actions of one name, on different layers, are one process. */
function descriptionOf(project: Project, actions: Action[]): ProcessDescription {
  const layers = [...new Set(actions.flatMap((action) => action.layers))];
  const usage = (isUsed: (action: Action) => boolean, isNeeded: (action: Action) => boolean, description: Phrase) => ({
    description: actions.some(isUsed) ? description : phrase('processes.action.unused'),
    minOccurs: actions.every(isNeeded) ? 1 : 0,
  });
  const isOfFeature = ({ scope }: Action): boolean => scope === 'feature';
  const declared = actions.flatMap(({ inputs, options }) =>
    Object.entries(inputs).map(([name, input]) => {
      const described = declaredParameter(name, input, options[name]);
      return [name, actions.length > 1 ? { ...described, minOccurs: 0 } : described];
    }),
  );
  return {
    ...summaryOf(project, actions[0] as Action),
    inputs: {
      layer: parameter('literal', phrase('processes.action.layer'), {
        ...usage(
          ({ scope }) => scope !== 'project',
          ({ scope }) => scope !== 'project' && layers.length > 1,
          phrase('processes.action.layerHelp'),
        ),
        schema: { type: 'string', enum: layers.length > 0 ? layers : undefined },
        isLoose: true,
      }),
      feature: parameter(
        'literal',
        phrase('processes.action.feature'),
        usage(isOfFeature, isOfFeature, phrase('processes.action.featureHelp')),
      ),
      file: parameter('file', phrase('processes.action.file'), {
        ...usage(
          ({ type }) => type !== 'sql',
          ({ type }) => type === 'import',
          phrase('processes.action.fileHelp'),
        ),
        mediaTypes: [...FILE_MEDIA_TYPES],
      }),
      wkt: parameter('literal', phrase('processes.action.geometry'), {
        description: phrase('processes.action.geometryHelp'),
      }),
      ...readingParameters(actions),
      ...Object.fromEntries(declared),
    },
    outputs: {
      result: parameter('json', phrase('processes.action.result'), {
        description: phrase('processes.action.resultHelp'),
        mediaTypes: [GEOJSON],
      }),
    },
  };
}

/** Publishes every action. Its services are the repositories. */
export class ActionProvider implements Provider {
  readonly #engine: Engine;

  constructor(engine: Engine) {
    this.#engine = engine;
  }

  services(): { name: string; title: string }[] {
    return [...new Set(this.#engine.catalog.names().map(({ repository }) => repository))].map((name) => ({
      name,
      title: name,
    }));
  }

  async list(caller: Caller, map?: string): Promise<ProcessSummary[]> {
    const only = map === undefined ? undefined : parseMapName(map);
    const summaries = new Map<string, ProcessSummary>();
    for (const project of this.#engine.catalog.list()) {
      if (project instanceof BrokenProject) continue;
      if (only && mapNameOf(project) !== `${only.repository}/${only.project}`) continue;
      if (!(await this.#engine.access.mayOpen(caller, project))) continue;
      for (const action of await permittedActions(this.#engine, caller, project)) {
        const summary = summaryOf(project, action);
        if (!summaries.has(summary.id)) summaries.set(summary.id, summary);
      }
    }
    return [...summaries.values()];
  }

  async describe(caller: Caller, processId: string): Promise<ProcessDescription | undefined> {
    const address = parseProcessId(processId);
    const project = address && (await this.#open(caller, address));
    if (!project || (await actionsNamed(this.#engine, project, address.name)).length === 0) return undefined;
    const actions = (await permittedActions(this.#engine, caller, project)).filter(({ name }) => name === address.name);
    if (actions.length === 0) throw denial(caller, 'run this action');
    return descriptionOf(project, actions);
  }

  async admit(request: ProcessRequest, hasFile: (name: string) => boolean): Promise<Admission> {
    const { resolved } = await admit(this.#engine, this.#actionRequest(request), hasFile('file'));
    // An import knows by its id whether it has been applied. An editor's function does not.
    return { isRepeatable: resolved.action.type !== 'sql', lane: actionLane(this.#engine, resolved) };
  }

  async execute(execution: Execution): Promise<Completion> {
    const { jobId, signal, progress, timeoutMs } = execution;
    const result = await performAction(this.#engine, {
      ...this.#actionRequest(execution),
      importId: jobId,
      signal,
      passesJsonOn: true,
      progress: (percent, _text, step) => progress(percent, step),
      timeoutMs,
    });
    const message = result.messages[0]?.text;
    const failure = result.unrendered?.isRejected ? new Failure('import_rejected', message ?? '') : undefined;
    return { outputs: { result: { actionResult: result } }, message, failure };
  }

  #open(caller: Caller, name: ProjectName): Promise<Project | undefined> {
    return openProject(this.#engine, caller, name).catch((error: unknown) =>
      error instanceof Failure && error.code === 'project_not_found' ? undefined : Promise.reject(error),
    );
  }

  #actionRequest({ caller, processId, inputs, call }: ProcessRequest): ActionRequest {
    const { layer, feature, file, wkt, ...others } = inputs as {
      layer?: string;
      feature?: string;
      wkt?: string;
      file?: Upload;
    };
    if (call) return { ...call, caller, file };
    const address = parseProcessId(processId) as ProjectName & { name: string };
    const project = this.#engine.catalog.get(address);
    const namesakes = project.actions.filter(({ name }) => name === address.name);
    const { fileOptions, options } = splitReadingInputs(others, namesakes);
    const layerId = layer
      ? findLayerByName(project, layer, (candidate) => this.#engine.access.maySee(caller, candidate)).id
      : undefined;
    return { ...address, caller, layerId, featureId: feature || undefined, wkt, file, options, fileOptions };
  }
}
