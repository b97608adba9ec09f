import { Cache } from '../common/cache.ts';
import { Failure } from '../common/failure.ts';
import { phrase } from '../messages/phrase.ts';
import type { ProjectCatalog, ProjectName } from '../projects/catalog.ts';
import { ANONYMOUS, type Caller, type Identity } from './identity.ts';
import { digest, randomSecret } from './secrets.ts';
import { askWhoami, type LizmapRights, type Proof, type Whoami } from './whoami.ts';

/** What Lizmap has said of a caller. It is plain data, so a job or a draft keeps what held when it was sent. */
export interface LizmapStanding {
  isAdministrator: boolean;
  /** By `repository/project`, for the projects that have been asked about. */
  rights: Record<string, LizmapRights>;
}

const ANSWER_LIFE_MS = 3000;
const MOST_ANSWERS = 10_000;
const NO_PROJECT: ProjectName = { repository: '', project: '' };

function proofIn({ authorization, cookie }: Record<string, string>): Proof {
  if (!authorization) return cookie ? { cookie } : {};
  if (/^basic +\S+$/i.test(authorization)) return { authorization };
  throw new Failure('invalid_credentials', phrase('lizmap.onlyItsUsers'));
}

function identityOf({ login, groups }: Whoami): Identity {
  if (login === null) return { ...ANONYMOUS, groups: [...groups] };
  return { login, groups: [...groups], authenticated: true, source: 'lizmap' };
}

function mapName({ repository, project }: ProjectName): string {
  return `${repository}/${project}`;
}

/** Lizmap's users and their rights. With `[lizmap]`, there are no others. */
export class LizmapUsers {
  readonly #url: string;
  readonly #catalog: ProjectCatalog;
  readonly #answers = new Cache<string, Whoami>(ANSWER_LIFE_MS, MOST_ANSWERS);
  /** Kept apart from the caller, so that credentials are never stored with it. */
  readonly #proofs = new WeakMap<LizmapStanding, Proof>();
  readonly #pepper = randomSecret();

  constructor(url: string, catalog: ProjectCatalog) {
    this.#url = url;
    this.#catalog = catalog;
  }

  /** `query` may name the project that the request is about, which then needs no second question. */
  async identify(
    headers: Record<string, string>,
    { repository = '', project = '' }: Record<string, string>,
  ): Promise<Pick<Caller, 'identity' | 'lizmap'>> {
    const proof = proofIn(headers);
    const named = { repository, project };
    // The login and the groups are the same in every project.
    const subject = this.#catalog.has(named) ? named : (this.#catalog.names()[0] ?? NO_PROJECT);
    const answer = await this.#ask(proof, subject);
    const standing: LizmapStanding = { isAdministrator: answer.login !== null && answer.rights.admin, rights: {} };
    this.#proofs.set(standing, proof);
    return { identity: identityOf(answer), lizmap: standing };
  }

  /** Also notes the caller's other rights in that project. */
  async mayOpen({ identity, lizmap: standing }: Caller, name: ProjectName): Promise<boolean> {
    if (!standing) return false;
    const proof = this.#proofs.get(standing);
    if (proof && this.#catalog.has(name)) {
      const answer = await this.#ask(proof, name);
      // The session has ended, or changed hands, since this request began.
      if (answer.login !== (identity.authenticated ? identity.login : null)) return false;
      standing.rights[mapName(name)] = answer.rights;
    }
    return standing.rights[mapName(name)]?.project ?? false;
  }

  /** A repository is open to whoever may open one of its projects. Lizmap has no say on other services. */
  async mayUse(caller: Caller, service: string): Promise<boolean> {
    const noted = Object.entries(caller.lizmap?.rights ?? {});
    if (noted.some(([name, rights]) => name.startsWith(`${service}/`) && rights.project)) return true;
    const names = this.#catalog.namesIn(service);
    for (const name of names) if (await this.mayOpen(caller, name)) return true;
    return names.length === 0;
  }

  #ask(proof: Proof, name: ProjectName): Promise<Whoami> {
    const key = digest(JSON.stringify([this.#pepper, proof, name.repository, name.project]));
    return this.#answers.get(key, () => askWhoami(this.#url, proof, name));
  }
}
