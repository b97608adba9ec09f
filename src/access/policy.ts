import type { z } from 'zod';
import { Failure } from '../common/failure.ts';
import { loadExport } from '../common/load-module.ts';
import { parseOrFail } from '../common/schema-issues.ts';
import { phrase, type Wording } from '../messages/phrase.ts';
import type { Settings } from '../settings/schema.ts';
import type { PolicyRequest } from './identity.ts';

type Awaitable<T> = T | Promise<T>;

/** What the server tells a policy about itself. */
export interface Executor {
  /** The named providers of processes: each repository, module provider and QGIS provider. */
  readonly services: readonly { name: string; title: string }[];
}

/** An operator's own rules. They can only narrow the default policy, and a method that throws denies. */
export interface AccessPolicy<App = unknown> {
  /** Put before every route, such as `/gis` or `/:tenant`. */
  prefix: string;
  /** Set by the server. */
  executor: Executor;
  /** Called once with the Hono app, before its routes are added. */
  setup(app: App): Awaitable<void>;
  servicePermission(request: PolicyRequest, service: string): Awaitable<boolean>;
  /** Governs listing, describing and running. `project` is `repository/project`. */
  executePermission(request: PolicyRequest, service: string, processId: string, project?: string): Awaitable<boolean>;
  /** The one service that the request is about, if it names one. */
  getService(request: PolicyRequest): Awaitable<string | undefined>;
  getProject(request: PolicyRequest): Awaitable<string | undefined>;
  /** Makes every link that the server hands out. */
  formatPath(
    request: PolicyRequest,
    path: string,
    service?: string,
    project?: string,
    options?: { query?: Record<string, string> },
  ): Awaitable<string>;
}

/** Query parameters' names ignore case, as in OGC services. */
export function queryValue(query: Record<string, string>, name: string): string | undefined {
  return Object.entries(query).find(([key]) => key.toLowerCase() === name)?.[1];
}

/** Permits everything. Extend it, and give the class a static zod `Config` for `[access_policy.config]`. */
export class BaseAccessPolicy<Config = unknown, App = unknown> implements AccessPolicy<App> {
  executor: Executor = { services: [] };
  readonly config: Config;
  #prefix = '';

  constructor(config: Config) {
    this.config = config;
  }

  // An accessor, so that a subclass may give either a field or a getter.
  get prefix(): string {
    return this.#prefix;
  }

  set prefix(prefix: string) {
    this.#prefix = prefix;
  }

  setup(_app: App): Awaitable<void> {}

  servicePermission(_request: PolicyRequest, _service: string): Awaitable<boolean> {
    return true;
  }

  executePermission(
    _request: PolicyRequest,
    _service: string,
    _processId: string,
    _project?: string,
  ): Awaitable<boolean> {
    return true;
  }

  getService({ query }: PolicyRequest): Awaitable<string | undefined> {
    const service = queryValue(query, 'service');
    return service?.toUpperCase() === 'WPS' ? undefined : service || undefined;
  }

  getProject({ query }: PolicyRequest): Awaitable<string | undefined> {
    return queryValue(query, 'map') || undefined;
  }

  formatPath(
    request: PolicyRequest,
    path: string,
    service?: string,
    _project?: string,
    { query = {} }: { query?: Record<string, string> } = {},
  ): Awaitable<string> {
    const prefix = this.prefix.replace(/:(\w+)/g, (_, name: string) =>
      encodeURIComponent((name === 'service' ? service : undefined) ?? request.query[name] ?? '-'),
    );
    const search = new URLSearchParams(query).toString();
    return `${prefix}${path}${search && `?${search}`}`;
  }
}

type PolicyClass = { new (config: unknown): Partial<AccessPolicy>; Config?: z.ZodType };

export async function loadPolicy({ policy_class, config }: Settings['access_policy']): Promise<AccessPolicy> {
  if (!policy_class) return new BaseAccessPolicy(config);
  const Policy = (await loadExport(policy_class, ['default'])) as PolicyClass;
  const fail = (explanation: Wording): Error =>
    new Failure('invalid_settings', phrase('settings.invalidPolicyConfig', { explanation }));
  const policy = new Policy(Policy.Config ? parseOrFail(Policy.Config, config, fail) : config);
  // A class need not extend ours, which it may be unable to import.
  const defaults = [
    'setup',
    'servicePermission',
    'executePermission',
    'getService',
    'getProject',
    'formatPath',
  ] as const;
  for (const method of defaults) policy[method] ??= BaseAccessPolicy.prototype[method] as never;
  policy.prefix ??= '';
  if (!/^(\/[^/?#]+)*$/.test(policy.prefix)) {
    throw new Failure('invalid_settings', phrase('settings.invalidPrefix', { prefix: policy.prefix }));
  }
  return policy as AccessPolicy;
}
