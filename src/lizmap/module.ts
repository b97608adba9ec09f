// Our module for Lizmap: where it lies, and the key by which it knows this server.
import { randomBytes } from 'node:crypto';
import { chmodSync, chownSync, cpSync, existsSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { errorCode, Failure } from '../common/failure.ts';
import { packagePath } from '../common/package-path.ts';
import { phrase } from '../messages/phrase.ts';
import { PROFILES_FILE, REPOSITORIES_FILE } from './configuration.ts';
import { parseIni } from './ini.ts';

const KEY_FILE = 'qgsactions.ini.php';
const CONFIG_FOLDER = 'var/config';

export interface Installation {
  /** The folder that holds `var`, `install` and `lizmap-modules`. */
  lizmapFolder: string;
  configFolder: string;
  moduleFolder: string;
}

export function moduleKey(configFolder: string): string {
  const sections = parseIni(readFileSync(join(configFolder, KEY_FILE), 'utf8'));
  return sections.get('module')?.get('key') ?? '';
}

/** The key is readable by those who may read Lizmap's database passwords. */
function createKey(configFolder: string): void {
  const path = join(configFolder, KEY_FILE);
  if (existsSync(path)) return;
  const profiles = join(configFolder, PROFILES_FILE);
  const { uid, gid, mode } = statSync(existsSync(profiles) ? profiles : join(configFolder, REPOSITORIES_FILE));
  writeFileSync(path, `;<?php die(''); ?>\n[module]\nkey="${randomBytes(32).toString('hex')}"\n`, { mode: 0o600 });
  if (process.getuid?.() === 0) chownSync(path, uid, gid);
  chmodSync(path, mode & 0o666);
}

function findLizmap(given: string): string {
  const candidates = [resolve(given), resolve(given, 'lizmap')];
  const found = candidates.find((folder) => existsSync(join(folder, CONFIG_FOLDER, REPOSITORIES_FILE)));
  if (found) return found;
  const file = join(CONFIG_FOLDER, REPOSITORIES_FILE);
  throw new Failure('invalid_request', phrase('lizmapModule.notLizmap', { folder: resolve(given), file }));
}

/** It may be repeated, to upgrade the module. The key is kept. */
export function installModule(givenFolder: string): Installation {
  const lizmapFolder = findLizmap(givenFolder);
  const configFolder = join(lizmapFolder, CONFIG_FOLDER);
  const moduleFolder = join(lizmapFolder, 'lizmap-modules/qgsactions');
  try {
    createKey(configFolder);
    cpSync(packagePath('lizmap/qgsactions'), moduleFolder, { recursive: true });
  } catch (cause) {
    if (!errorCode(cause)) throw cause;
    throw new Failure('invalid_request', phrase('lizmapModule.notWritable', { folder: lizmapFolder }), { cause });
  }
  return { lizmapFolder, configFolder, moduleFolder };
}
