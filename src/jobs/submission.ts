import { randomBytes, randomUUID } from 'node:crypto';
import type { Caller } from '../access/identity.ts';
import { ownerOf } from '../access/owners.ts';
import { randomSecret } from '../access/secrets.ts';
import type { ActionCall } from '../actions/request.ts';
import { Failure } from '../common/failure.ts';
import { excerpt } from '../common/text.ts';
import type { Reader } from '../messages/language.ts';
import { phrase } from '../messages/phrase.ts';
import { bytesOf, checkShape, type GivenInputs, InputFailure, inputValue } from '../processes/inputs.ts';
import type { Parameter, ProcessDescription } from '../processes/process.ts';
import type { Upload } from '../tabular/upload.ts';
import { annexFor } from './annex.ts';
import { type FileContent, PART_BYTES, partsOf } from './files.ts';
import type { AnswerForm, StoredInput, Subscriber } from './job.ts';
import { allowedUrl } from './outbound.ts';
import type { JobServices } from './run.ts';
import type { NewJob } from './store.ts';
import type { UploadPlace } from './uploads.ts';

export interface Submission {
  caller: Caller;
  reader: Reader;
  /** It is taken if the inputs hold a file. */
  uploadPlace: UploadPlace;
  processId: string;
  /** A function, where reading them depends on the description. */
  inputs: GivenInputs | ((description: ProcessDescription) => GivenInputs);
  /** From the action route, in place of `inputs`. */
  action?: { call: ActionCall; file?: Upload };
  form: AnswerForm;
  realm?: string;
  timeoutSeconds?: number;
  expireSeconds?: number;
  priority?: number;
  delaySeconds?: number;
  subscriber?: Subscriber;
  requestId?: string;
}

function storeInputs(
  { settings }: JobServices,
  description: ProcessDescription,
  given: GivenInputs,
  files: FileContent[],
): Record<string, StoredInput[]> {
  checkShape(description, given);
  const entries = [...given].map(([name, values]) => {
    const parameter = description.inputs[name] as Parameter;
    const stored = values.map((input): StoredInput => {
      if ('href' in input)
        return { href: allowedUrl(settings.processes, input.href).href, method: input.method, body: input.body };
      if (parameter.kind !== 'file') return { value: inputValue(name, parameter, input, settings.limits) };
      const bytes = bytesOf(name, input);
      files.push({ name: String(files.length), mediaType: '', parts: () => partsOf(bytes) });
      return { stored: String(files.length - 1), fileName: name };
    });
    return [name, stored];
  });
  return Object.fromEntries(entries.filter(([, stored]) => stored?.length));
}

/** Without the files and references, which are looked at when the job starts. */
function knownValues(description: ProcessDescription, inputs: Record<string, StoredInput[]>): Record<string, unknown> {
  const known: Record<string, unknown> = {};
  for (const [name, stored] of Object.entries(inputs)) {
    if (!stored.every((input) => 'value' in input)) continue;
    const values = stored.map(({ value }) => value);
    known[name] = description.inputs[name]?.maxOccurs === 1 ? values[0] : values;
  }
  return known;
}

/** Checks all that can be checked before a job exists, so that a bad request is refused and not queued. */
export async function prepareJob(
  services: JobServices,
  submission: Submission,
): Promise<{ job: NewJob; files: FileContent[] }> {
  const { caller, reader, processId, action, form, subscriber, requestId } = submission;
  const { provider, description, map } = await services.registry.find(caller, processId);
  const { jobs, processes } = services.settings;
  for (const href of Object.values(subscriber ?? {})) if (href) allowedUrl(processes, href);
  const unknown = Object.keys(form.outputs ?? {}).find((name) => !Object.hasOwn(description.outputs, name));
  if (unknown !== undefined) {
    throw new InputFailure(unknown, phrase('jobs.unknownOutput', { name: excerpt(unknown), process: processId }));
  }
  if (submission.realm !== undefined && !/^[A-Za-z0-9][\w-]{7,199}$/.test(submission.realm)) {
    throw new Failure('invalid_request', phrase('jobs.badRealm'));
  }

  const files: FileContent[] = [];
  const given = typeof submission.inputs === 'function' ? submission.inputs(description) : submission.inputs;
  const inputs = action ? {} : storeInputs(services, description, given, files);
  const file = action?.file;
  if (file) {
    files.push({ name: '0', mediaType: '', parts: () => file.chunks({ bytes: PART_BYTES }) });
    inputs.file = [{ stored: '0', fileName: file.name }];
  }
  if (files.length > 0) submission.uploadPlace.take();
  const request = { caller, processId, map, call: action?.call, inputs: knownValues(description, inputs) };
  const { isRepeatable, lane } = await provider.admit(request, (name) => Object.hasOwn(inputs, name));

  const values = { inputs, call: action?.call };
  const annex = annexFor('inputs', values);
  if (annex) files.push(annex);
  const job: NewJob = {
    id: randomUUID(),
    process_id: processId,
    service: description.service,
    login: caller.identity.authenticated ? caller.identity.login : null,
    login_source: ownerOf(caller.identity).login_source,
    realm: submission.realm ?? randomBytes(16).toString('hex'),
    secret: randomSecret(18),
    lane: lane ?? null,
    request: {
      caller,
      reader,
      map,
      ...(annex ? { inputs: {}, annex: annex.name } : values),
      subscriber,
      form,
      title: description.title,
      isRepeatable,
      requestId,
    },
    timeout_seconds: Math.min(submission.timeoutSeconds ?? Infinity, jobs.timeout_seconds),
    expire_seconds: Math.min(
      submission.expireSeconds ?? jobs.expire_seconds,
      Math.max(jobs.max_expire_seconds, jobs.expire_seconds),
    ),
  };
  return { job, files };
}
