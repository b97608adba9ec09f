import { readFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { errorCode, Failure } from '../common/failure.ts';
import { fileStamp } from '../common/file-stamp.ts';
import { commaList } from '../common/text.ts';
import type { Connection } from '../database/database.ts';
import { phrase } from '../messages/phrase.ts';
import type { Repositories } from '../projects/repositories.ts';
import { type IniSections, parseIni } from './ini.ts';

export const REPOSITORIES_FILE = 'lizmapConfig.ini.php';
export const PROFILES_FILE = 'profiles.ini.php';

const REPOSITORY_SECTION = 'repository:';

export interface DefaultProfile {
  connection: Connection;
  searchPath: string[];
}

function schemaName(text: string): string {
  return /^"(.*)"$/.exec(text)?.[1]?.replaceAll('""', '"') ?? text.toLowerCase();
}

/** Lizmap's own configuration. Each use looks at a file's stamp, so a change counts at once. */
export class LizmapConfiguration implements Repositories {
  /** Lizmap's `var/config`. */
  readonly folder: string;
  readonly #known = new Map<string, { stamp: string; sections: IniSections }>();

  constructor(folder: string) {
    this.folder = resolve(folder);
  }

  keys(): string[] {
    const names = [...this.#read(REPOSITORIES_FILE).keys()].filter((name) => name.startsWith(REPOSITORY_SECTION));
    return names.map((name) => name.slice(REPOSITORY_SECTION.length)).sort();
  }

  folderOf(key: string): string | undefined {
    const section = this.#read(REPOSITORIES_FILE).get(REPOSITORY_SECTION + key);
    const path = section?.get('path');
    return path ? resolve(dirname(this.folder), path) : undefined;
  }

  /** Where Lizmap runs project actions. Undefined unless that is PostgreSQL. */
  defaultProfile(): DefaultProfile | undefined {
    const profile = this.#profile('default');
    if (profile?.get('driver') !== 'pgsql') return undefined;
    const connection: Connection = { dbname: profile.get('database') };
    for (const key of ['service', 'host', 'port', 'user', 'password', 'sslmode', 'session_role'] as const) {
      connection[key] = profile.get(key);
    }
    return { connection, searchPath: commaList(profile.get('search_path') ?? '').map(schemaName) };
  }

  /** The login for a layer with `authcfg=ID`. */
  loginOf(id: string): Pick<Connection, 'user' | 'password'> | undefined {
    const profile = this.#profile(id);
    const user = profile?.get('user');
    return user ? { user, password: profile?.get('password') } : undefined;
  }

  #profile(name: string): Map<string, string> | undefined {
    const sections = this.#read(PROFILES_FILE);
    return sections.get(`jdb:${sections.get('jdb')?.get(name) ?? name}`);
  }

  #read(name: string): IniSections {
    const path = join(this.folder, name);
    const stamp = fileStamp(path);
    const known = this.#known.get(name);
    if (stamp && known?.stamp === stamp) return known.sections;
    try {
      const sections = parseIni(readFileSync(path, 'utf8'));
      this.#known.set(name, { stamp, sections });
      return sections;
    } catch (cause) {
      if (name === PROFILES_FILE && errorCode(cause) === 'ENOENT') return new Map();
      throw new Failure('invalid_settings', phrase('lizmap.unreadableConfiguration', { name }), { cause });
    }
  }
}
