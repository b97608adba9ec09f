import { createRequire } from 'node:module';
import { isAbsolute, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { phrase } from '../messages/phrase.ts';
import { Failure, messageOf } from './failure.ts';

/** Loads `module#export` or `module:export` from the settings. A package is looked for from the working folder. */
export async function loadExport(reference: string, usualNames: string[]): Promise<unknown> {
  const [, name = reference, member] = /^(.+)[#:]([A-Za-z_$][\w$]*)$/.exec(reference) ?? [];
  let exports: Record<string, unknown>;
  try {
    const path = isAbsolute(name) ? name : createRequire(join(process.cwd(), 'index.js')).resolve(name);
    exports = await import(pathToFileURL(path).href);
  } catch (error) {
    const [cause = ''] = messageOf(error).split('\n');
    throw new Failure('invalid_settings', phrase('module.notLoaded', { name, cause }));
  }
  const names = member ? [member] : usualNames;
  const found = names.map((candidate) => exports[candidate]).find((value) => typeof value === 'function');
  if (found) return found;
  throw new Failure('invalid_settings', phrase('module.noExport', { name, member: names.slice(0, 1) }));
}
