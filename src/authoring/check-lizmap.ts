// Tests a set-up beside Lizmap: the repositories' keys, our module, and the proxy's routing.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { askWhoami, getFromLizmap, lizmapUrl } from '../access/whoami.ts';
import type { Engine } from '../actions/engine.ts';
import { suggestionFor } from '../common/citing.ts';
import { asFailure, errorCode } from '../common/failure.ts';
import { valueAt } from '../common/json.ts';
import { REPOSITORIES_FILE } from '../lizmap/configuration.ts';
import type { Lizmap } from '../lizmap/lizmap.ts';
import { phrase, sentences } from '../messages/phrase.ts';
import type { Diagnostic } from '../projects/diagnostic.ts';
import { isPlainName } from '../projects/repositories.ts';

type Placeless = Pick<Diagnostic, 'severity' | 'code' | 'message'>;

/** Lizmap runs an action under each of the first three, for anybody. The last stands for our other routes. */
const ROUTED_PATHS = ['service', 'service/', 'service/index', 'imports'].map((end) => `/index.php/action/${end}`);
const PROXY_ERRORS = [502, 503, 504];

function checkFolder(key: string, folder: string | undefined): Placeless[] {
  const code = 'lizmap_repository';
  if (!isPlainName(key) || !folder)
    return [{ severity: 'error', code, message: phrase('lizmap.unusableKey', { key }) }];
  try {
    readdirSync(folder);
    return [];
  } catch (error) {
    const message = phrase('lizmap.unreadableFolder', { key, folder, code: errorCode(error) ?? '?' });
    return [{ severity: 'error', code, message }];
  }
}

function checkKeys({ settings, catalog }: Engine, { configuration }: Lizmap): Placeless[] {
  const keys = configuration.keys();
  const found = keys.flatMap((key) => checkFolder(key, configuration.folderOf(key)));
  for (const name of Object.keys(settings.access.repositories)) {
    if (keys.includes(name)) continue;
    const message = sentences(phrase('lizmap.unknownKey', { name }), suggestionFor(name, keys));
    found.push({ severity: 'warning', code: 'lizmap_key', message });
  }
  if (catalog.names().length === 0)
    found.push({ severity: 'error', code: 'lizmap_repository', message: phrase('lizmap.noProjects') });
  return found;
}

async function checkModule({ catalog }: Engine, { url }: Lizmap): Promise<Placeless[]> {
  const code = 'lizmap_module';
  try {
    const { login } = await askWhoami(url, {}, catalog.names()[0] ?? { repository: '', project: '' });
    return login === null ? [] : [{ severity: 'error', code, message: phrase('lizmap.visitorNamed', { login }) }];
  } catch (error) {
    const { cause = 'the status is 401' } = asFailure(error).toBody({ withCause: true });
    return [{ severity: 'error', code, message: phrase('lizmap.moduleSilent', { url, cause }) }];
  }
}

function isOurFailure(text: string): boolean {
  try {
    return typeof valueAt(JSON.parse(text), ['errors', 'request_id']) === 'string';
  } catch {
    return false;
  }
}

/** The requests name no action, so nothing runs, whoever gets them. */
async function checkRouting({ url }: Lizmap): Promise<Placeless[]> {
  const code = 'lizmap_routing';
  for (const path of ROUTED_PATHS) {
    const address = lizmapUrl(url, path, {});
    // If Lizmap's address does not answer, the test of the module has said so.
    const answer = await getFromLizmap(address).catch(() => undefined);
    if (!answer || isOurFailure(answer.text)) continue;
    const { status } = answer;
    if (PROXY_ERRORS.includes(status))
      return [{ severity: 'warning', code, message: phrase('lizmap.serverSilent', { address, status }) }];
    return [{ severity: 'error', code, message: phrase('lizmap.notRouted', { address }) }];
  }
  return [];
}

/** Empty without `[lizmap]`. With `offline`, Lizmap is not asked anything. */
export async function checkLizmap(engine: Engine, { offline }: { offline: boolean }): Promise<Diagnostic[]> {
  const { lizmap } = engine;
  if (!lizmap) return [];
  const found = checkKeys(engine, lizmap);
  if (!offline) found.push(...(await checkModule(engine, lizmap)), ...(await checkRouting(lizmap)));
  const file = join(lizmap.configuration.folder, REPOSITORIES_FILE);
  return found.map((diagnostic) => ({ ...diagnostic, file, line: 1, column: 1 }));
}
