import { setMaxListeners } from 'node:events';
import { Access } from '../access/access.ts';
import { Accounts } from '../access/accounts.ts';
import { Authenticator } from '../access/authenticator.ts';
import { LizmapUsers } from '../access/lizmap-users.ts';
import { loadPolicy } from '../access/policy.ts';
import { RecentIdentities } from '../access/recent-identities.ts';
import type { Engine } from '../actions/engine.ts';
import { Failure } from '../common/failure.ts';
import { createLogger, type Logger } from '../common/log.ts';
import { Databases } from '../database/databases.ts';
import { type DraftServices, importingSince } from '../drafts/services.ts';
import { submitFile } from '../drafts/submit.ts';
import { Workspaces } from '../drafts/workspaces.ts';
import { Jobs } from '../jobs/jobs.ts';
import type { JobServices } from '../jobs/run.ts';
import { Uploads } from '../jobs/uploads.ts';
import { Layers } from '../layers/layer-data.ts';
import { lizmapOf } from '../lizmap/lizmap.ts';
import { phrase } from '../messages/phrase.ts';
import { ActionProvider } from '../processes/action-provider.ts';
import { ModuleProvider } from '../processes/modules/provider.ts';
import { QgisProvider } from '../processes/qgis/provider.ts';
import { Registry } from '../processes/registry.ts';
import { ProjectCatalog } from '../projects/catalog.ts';
import { repositoriesIn } from '../projects/repositories.ts';
import { parseSettings } from '../settings/load.ts';
import type { SettingsInput } from '../settings/schema.ts';

/** Every long-lived part of the product, wired together. Nothing connects before it is used. */
export interface Runtime extends JobServices {
  jobs: Jobs;
  drafts: DraftServices;
  uploads: Uploads;
  authenticator: Authenticator;
  /** Only with the embedded database. */
  recentIdentities?: RecentIdentities;
  /** Aborted by `close`, which rolls back the work that still runs. */
  stopping: AbortSignal;
  close(): Promise<void>;
}

export async function openRuntime(input: SettingsInput = {}, givenLog?: Logger): Promise<Runtime> {
  const settings = parseSettings(input);
  const log = givenLog ?? createLogger(settings.log_level ?? 'info');
  const policy = await loadPolicy(settings.access_policy);
  const lizmap = lizmapOf(settings);
  const catalog = new ProjectCatalog(lizmap?.configuration ?? repositoriesIn(settings.projects), log);
  const databases = new Databases({
    defaultUrl: settings.database,
    dataDir: settings.data_dir,
    services: settings.services,
    logins: lizmap?.configuration,
    poolSize: settings.limits.pool_size,
    acquireTimeoutMs: settings.limits.pool_wait_seconds * 1000,
    log,
  });
  const accounts = new Accounts(databases);
  const access = new Access(settings.access, policy, accounts, log, lizmap && new LizmapUsers(lizmap.url, catalog));
  const engine: Engine = {
    settings,
    log,
    access,
    databases,
    catalog,
    lizmap,
    layers: new Layers(databases),
    submitForApproval: (resolved, request) => submitFile(drafts, resolved, request),
  };
  const stopper = new AbortController();
  setMaxListeners(0, stopper.signal);
  const drafts: DraftServices = {
    ...engine,
    accounts,
    workspaces: new Workspaces(stopper.signal),
    runningImports: new Map(),
  };
  const modules = await Promise.all(settings.processes.modules.map((module) => ModuleProvider.load(module, access)));
  const registry = new Registry(access, [new ActionProvider(engine), ...modules, new QgisProvider(engine)]);
  access.policy.executor = {
    get services() {
      return registry.services;
    },
  };
  const jobs = new Jobs({ ...engine, accounts, registry });
  const { oidc } = settings.access;
  // Its library is slow to load.
  const verifyOidc = oidc && (await import('../access/oidc.ts')).oidcVerifier(oidc);
  const authenticator = new Authenticator(settings.access, accounts, verifyOidc);
  const blockedSince = (): number | undefined => jobs.blockedSince ?? importingSince(drafts);
  return {
    ...engine,
    accounts,
    registry,
    jobs,
    drafts,
    uploads: new Uploads(settings.limits.uploads),
    authenticator,
    recentIdentities: settings.database ? undefined : new RecentIdentities(authenticator, blockedSince),
    stopping: stopper.signal,
    async close() {
      stopper.abort(new Failure('overloaded', phrase('settings.serverStopping')));
      await jobs.workers.stop(0);
      await drafts.workspaces.close();
      await databases.close();
    },
  };
}
