import type { Logger } from '../common/log.ts';
import type { RowLimit } from '../layers/layer-data.ts';
import type { Action } from '../projects/action.ts';
import type { ProjectName } from '../projects/catalog.ts';
import { mapNameOf, processIdOf } from '../projects/process-id.ts';
import type { Layer, Project } from '../projects/project.ts';
import type { Settings } from '../settings/schema.ts';
import type { Accounts } from './accounts.ts';
import { denial } from './denial.ts';
import type { Caller, PolicyRequest } from './identity.ts';
import type { LizmapUsers } from './lizmap-users.ts';
import { type Owner, ownSources } from './owners.ts';
import type { AccessPolicy } from './policy.ts';
import { RulesFile } from './rules-file.ts';
import type { LizmapRights } from './whoami.ts';

export { denial };

export interface LinkOptions {
  query?: Record<string, string>;
  service?: string;
  project?: string;
}

/** A copy, so that a policy cannot give its caller rights. */
function policyRequest({ identity, headers, query }: Caller): PolicyRequest {
  return { identity: { ...identity, groups: [...identity.groups] }, headers: { ...headers }, query: { ...query } };
}

function isInAny({ identity }: Caller, groups: readonly string[]): boolean {
  return groups.some((group) => identity.groups.includes(group));
}

/** What a filter knows the caller by. */
function namesOf({ identity }: Caller, { byLogin }: { byLogin: boolean }): string[] {
  if (!identity.authenticated) return [];
  return byLogin ? [identity.login] : identity.groups.filter(Boolean);
}

/** Lizmap is asked when a project is opened. Before that, the caller has no right in it. */
function hasLizmapRight({ lizmap }: Caller, mapName: string | undefined, right: keyof LizmapRights): boolean {
  return mapName !== undefined && lizmap?.rights[mapName]?.[right] === true;
}

/** Says who may see and do what. */
export class Access {
  readonly policy: AccessPolicy;
  /** With `[lizmap]`, its rights take the place of `import_groups` and `admin_groups`. */
  readonly lizmapUsers?: LizmapUsers;
  readonly #settings: Settings['access'];
  readonly #rules?: RulesFile;
  readonly #accounts: Accounts;
  readonly #log: Logger;

  constructor(
    settings: Settings['access'],
    policy: AccessPolicy,
    accounts: Accounts,
    log: Logger,
    lizmapUsers?: LizmapUsers,
  ) {
    this.lizmapUsers = lizmapUsers;
    this.policy = policy;
    this.#settings = settings;
    this.#rules = settings.rules_file ? new RulesFile(settings.rules_file) : undefined;
    this.#accounts = accounts;
    this.#log = log;
  }

  isAdministrator(caller: Caller): boolean {
    if (caller.isOperator) return true;
    return this.lizmapUsers ? !!caller.lizmap?.isAdministrator : isInAny(caller, this.#settings.admin_groups);
  }

  /** True without `[lizmap]`. */
  async lizmapAdmits(caller: Caller, name: ProjectName): Promise<boolean> {
    return !this.lizmapUsers || !!caller.isOperator || this.lizmapUsers.mayOpen(caller, name);
  }

  /** Whether the caller is the one who made a job, an import or a file of rejected rows. */
  async owns({ identity }: Caller, { login, login_source }: Owner): Promise<boolean> {
    if (login !== identity.login) return false;
    if (login_source !== 'unknown') return ownSources(identity).includes(login_source);
    // People can often choose their OIDC name, so in doubt the local account of that name is the owner.
    return identity.source !== 'oidc' || !(await this.#accounts.find(login));
  }

  async mayUseService(caller: Caller, service: string): Promise<boolean> {
    if (caller.isOperator) return true;
    const { repositories } = this.#settings;
    const groups = Object.hasOwn(repositories, service) ? repositories[service] : undefined;
    if (groups && !isInAny(caller, groups) && !this.isAdministrator(caller)) return false;
    if (this.lizmapUsers && !(await this.lizmapUsers.mayUse(caller, service))) return false;
    return this.#unlessItThrows(() => this.policy.servicePermission(policyRequest(caller), service));
  }

  async mayOpen(caller: Caller, project: Project): Promise<boolean> {
    const isListed = project.acl.length === 0 || isInAny(caller, project.acl) || this.isAdministrator(caller);
    if (!isListed || !(await this.lizmapAdmits(caller, { repository: project.repository, project: project.name })))
      return false;
    return this.mayUseService(caller, project.repository);
  }

  maySee(caller: Caller, { protection }: Layer): boolean {
    if (caller.isOperator) return true;
    return !protection.closedBecause && protection.groupLists.every((groups) => isInAny(caller, groups));
  }

  #isAboveFilters(caller: Caller, { protection }: Layer): boolean {
    if (!this.lizmapUsers || caller.isOperator) return this.isAdministrator(caller);
    return hasLizmapRight(caller, protection.mapName, 'override_filters');
  }

  /** What a login filter and a polygon filter leave to the caller. Undefined: every row. */
  rowLimit(caller: Caller, layer: Layer, purpose: 'read' | 'change'): RowLimit | undefined {
    const { loginFilter, areaFilter } = layer.protection;
    if (this.#isAboveFilters(caller, layer)) return undefined;
    const applies = ({ editionOnly }: { editionOnly: boolean }): boolean => purpose === 'change' || !editionOnly;
    const limit: RowLimit = {};
    if (loginFilter && applies(loginFilter)) {
      const { attribute, multipleValues } = loginFilter;
      limit.login = { attribute, multipleValues, values: ['all', ...namesOf(caller, loginFilter)] };
    }
    if (areaFilter && applies(areaFilter)) limit.areaNames = namesOf(caller, areaFilter);
    return limit.login || limit.areaNames ? limit : undefined;
  }

  /** For a process that is not an action. `groups`, if given, are those that its provider admits. */
  async mayRunProcess(
    caller: Caller,
    { id, service }: { id: string; service: string },
    map?: string,
    groups?: string[],
  ): Promise<boolean> {
    if (groups && !isInAny(caller, groups) && !caller.isOperator) return false;
    return (await this.mayUseService(caller, service)) && this.#mayExecute(caller, service, id, map);
  }

  async #mayExecute(caller: Caller, service: string, processId: string, project?: string): Promise<boolean> {
    if (caller.isOperator) return true;
    return this.#unlessItThrows(
      () =>
        (this.#rules?.permits(caller.identity, processId, project) ?? true) &&
        this.policy.executePermission(policyRequest(caller), service, processId, project),
    );
  }

  /** For a caller who may open the project. Without `layer`, it is enough that they see one of the action's layers. */
  async mayRun(caller: Caller, project: Project, action: Action, layer?: Layer): Promise<boolean> {
    if (caller.isOperator) return true;
    const sees = (id: string): boolean => this.maySee(caller, project.layers.get(id) as Layer);
    const seesClicked = action.scope === 'project' || (layer ? [layer.id] : action.layers).some(sees);
    const seesTarget = !action.import?.layer || sees(action.import.layer);
    if (!this.#isEntitled(caller, project, action) || !seesClicked || !seesTarget) return false;
    return this.#mayExecute(caller, project.repository, processIdOf(project, action.name), mapNameOf(project));
  }

  #isEntitled(
    caller: Caller,
    project: Project,
    { lizmap_user: logins, lizmap_user_groups: groups, type }: Action,
  ): boolean {
    if (logins || groups) return !!logins?.includes(caller.identity.login) || isInAny(caller, groups ?? []);
    if (type === 'sql') return true;
    if (this.lizmapUsers) return hasLizmapRight(caller, mapNameOf(project), 'import');
    return caller.identity.authenticated && isInAny(caller, this.#settings.import_groups);
  }

  /** The service and the project that the policy finds in a request. */
  async subjectOf(caller: Caller): Promise<{ service?: string; map?: string }> {
    try {
      const request = policyRequest(caller);
      return {
        service: (await this.policy.getService(request)) ?? undefined,
        map: (await this.policy.getProject(request)) ?? undefined,
      };
    } catch (error) {
      this.#log.error({ err: error }, 'the access policy failed, so it denies');
      throw denial(caller, 'use this service');
    }
  }

  async link(caller: Caller, path: string, { service, project, query = {} }: LinkOptions = {}): Promise<string> {
    const link = await this.policy.formatPath(policyRequest(caller), path, service, project, { query });
    return link.startsWith('/') ? (caller.baseUrl ?? '') + link : link;
  }

  /** A link to one of the routes that take `repository` and `project`. */
  projectLink(caller: Caller, project: Project, path: string, query: Record<string, string> = {}): Promise<string> {
    const names = { repository: project.repository, project: project.name };
    return this.link(caller, path, {
      service: project.repository,
      project: mapNameOf(project),
      query: { ...names, ...query },
    });
  }

  async #unlessItThrows(ask: () => boolean | Promise<boolean>): Promise<boolean> {
    try {
      return (await ask()) === true;
    } catch (error) {
      this.#log.error({ err: error }, 'the access policy failed, so it denies');
      return false;
    }
  }
}
