import type { Access } from '../access/access.ts';
import type { Caller } from '../access/identity.ts';
import { Failure } from '../common/failure.ts';
import { excerpt } from '../common/text.ts';
import { phrase } from '../messages/phrase.ts';
import type { ProcessDescription, ProcessSummary, Provider } from './process.ts';

function noSuchProcess(id: string): Failure {
  return new Failure('process_not_found', phrase('processes.notFound', { id: excerpt(id) }));
}

/** Every process, whichever protocol asks. */
export class Registry {
  readonly #access: Access;
  readonly #providers: Provider[];

  constructor(access: Access, providers: Provider[]) {
    this.#access = access;
    this.#providers = providers;
  }

  get services(): { name: string; title: string }[] {
    return this.#providers.flatMap((provider) => provider.services());
  }

  /** Starts what takes long, so that the first request need not wait for it. */
  warmUp(): void {
    for (const provider of this.#providers) provider.warmUp?.();
  }

  async list(caller: Caller): Promise<ProcessSummary[]> {
    const { service, map } = await this.#access.subjectOf(caller);
    const lists = await Promise.all(this.#providers.map((provider) => provider.list(caller, map)));
    return lists.flat().filter((process) => process.service === (service ?? process.service));
  }

  async find(
    caller: Caller,
    processId: string,
  ): Promise<{ provider: Provider; description: ProcessDescription; map?: string }> {
    const { service, map } = await this.#access.subjectOf(caller);
    for (const provider of this.#providers) {
      const description = await provider.describe(caller, processId, map);
      if (description && description.service === (service ?? description.service))
        return { provider, description, map };
    }
    throw noSuchProcess(processId);
  }
}
