import type { Caller } from '../access/identity.ts';
import type { ActionCall } from '../actions/request.ts';
import type { WordedResult } from '../actions/result.ts';
import type { Failure } from '../common/failure.ts';
import type { Wording } from '../messages/phrase.ts';

export const GEOJSON = 'application/geo+json';

/** The part of JSON Schema that both protocols can show. */
export interface ValueSchema {
  type?: 'string' | 'number' | 'integer' | 'boolean' | 'object' | 'array';
  format?: string;
  enum?: (string | number)[];
  minimum?: number;
  maximum?: number;
  pattern?: string;
  default?: unknown;
}

/** An input or an output, described once for OGC API and for WPS. */
export interface Parameter {
  kind: 'literal' | 'json' | 'file' | 'bbox';
  title: Wording;
  description?: Wording;
  schema: ValueSchema;
  /** Of `json` and `file`, the default first. */
  mediaTypes?: string[];
  minOccurs: number;
  maxOccurs: number;
  /** Hints for forms, such as `processing:type`. */
  metadata?: Record<string, string>;
  /** The provider checks the value itself, since it takes more than its schema shows. */
  isLoose?: boolean;
}

export interface ProcessSummary {
  id: string;
  service: string;
  title: string;
  description?: string;
  keywords?: string[];
}

export interface ProcessDescription extends ProcessSummary {
  inputs: Record<string, Parameter>;
  outputs: Record<string, Parameter>;
}

export interface BoundingBox {
  bbox: number[];
  crs?: string;
}

export type Output =
  | { value: unknown }
  | { href: string; mediaType: string }
  /** A file in the execution's folder. */
  | { file: string; mediaType: string };

/** Who asks for which process, about which project. */
export interface ProcessRequest {
  caller: Caller;
  processId: string;
  /** `MAP` */
  map?: string;
  /** Checked against the description. A `file` is an `Upload`. An input that may repeat is a list. */
  inputs: Record<string, unknown>;
  /** What the action route knows beyond an action's inputs. */
  call?: ActionCall;
}

export interface Execution extends ProcessRequest {
  jobId: string;
  /** Empty at first. The files left in it become the job's. */
  folder(): Promise<string>;
  timeoutMs: number;
  /** The most that its values may take together, as JSON. Files do not count. */
  answerBytes: number;
  signal: AbortSignal;
  progress(percent: number, message: Wording): void;
  log(line: string): void;
}

export interface Completion {
  /** An output of the kind `json` is its text, or an action's result. */
  outputs: Record<string, Output | { json: string } | { actionResult: WordedResult }>;
  message?: Wording;
  /** It failed, yet has outputs that say why: a rejected import. */
  failure?: Failure;
}

export interface Admission {
  /** The job may safely run a second time. */
  isRepeatable: boolean;
  /** Names the table that it imports into. */
  lane?: string;
}

/** A source of processes. Each method answers only for what the caller may use. */
export interface Provider {
  services(): { name: string; title: string }[];
  warmUp?(): void;
  list(caller: Caller, map?: string): Promise<ProcessSummary[]>;
  /** Undefined when the process is another provider's. Throws when it is denied. */
  describe(caller: Caller, processId: string, map?: string): Promise<ProcessDescription | undefined>;
  /** Refuses what can be refused before a job is made. */
  admit(request: ProcessRequest, hasFile: (name: string) => boolean): Promise<Admission>;
  execute(execution: Execution): Promise<Completion>;
}

export function parameter(kind: Parameter['kind'], title: Wording, more: Partial<Parameter> = {}): Parameter {
  return { kind, title, schema: kind === 'literal' ? { type: 'string' } : {}, minOccurs: 0, maxOccurs: 1, ...more };
}
