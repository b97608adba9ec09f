import { readFileSync } from 'node:fs';
import type { Command } from 'commander';
import { Failure } from '../common/failure.ts';
import { SqlError, type Transaction } from '../database/database.ts';
import { install } from '../database/install.ts';
import { decodeText } from '../projects/source-file.ts';
import { type CommonOptions, commandOf, withRuntime } from './common.ts';
import { print, printTable } from './output.ts';

/** How pg_dump writes a table's rows. */
const COPY_BLOCK = /^COPY (.+) FROM stdin;\r?\n((?:.*\r?\n)*?)\\\.\r?$/m;

function readScript(path: string): string {
  try {
    return decodeText(readFileSync(path === '-' ? 0 : path));
  } catch (error) {
    throw new Failure('invalid_request', `"${path}" cannot be read. Check its path.`, { cause: error });
  }
}

/** A script may use Lizmap's objects without making them, or make its own. */
function createsItself(script: string, name: string): boolean {
  const [schema, object] = name.split('.');
  const creates = (what: string): boolean =>
    new RegExp(`\\bcreate\\s+(or\\s+replace\\s+)?${what}\\b`, 'i').test(script);
  return creates(`(function|table)\\s+[\\w".]*${object}`) || (schema !== 'public' && creates(`schema\\s+"?${schema}`));
}

async function execute(transaction: Transaction, script: string): Promise<void> {
  if (/^\s*(select|with|table|values|show|explain)\b[^;]*;?\s*$/i.test(script)) {
    const { rows } = await transaction.query(script);
    const cell = (value: unknown): string =>
      typeof value === 'string' ? value : value === null ? '' : JSON.stringify(value);
    return rows[0]
      ? printTable([Object.keys(rows[0]), ...rows.map((row) => Object.values(row).map(cell))])
      : print('No rows.');
  }
  const parts = script.replace(/^\\(un)?restrict .*$/gm, '').split(COPY_BLOCK);
  for (let at = 0; at < parts.length; at += 3) {
    await transaction.script(parts[at] as string);
    if (parts[at + 1]) await transaction.copyIn(parts[at + 1] as string, [parts[at + 2] as string]);
  }
}

export function addSql(program: Command): void {
  commandOf(
    program,
    'sql <file>',
    'run an SQL script on the default database, in one transaction; - is standard input',
  ).action((path: string, options: CommonOptions) => {
    const script = readScript(path);
    return withRuntime(options, async ({ databases }, signal) => {
      try {
        if (/lizmap_import_module|query_to_geojson/i.test(script))
          await install(databases.default, (name) => createsItself(script, name));
        await databases.default.transaction({ signal, resetSession: true }, (transaction) =>
          execute(transaction, script),
        );
      } catch (error) {
        if (!(error instanceof SqlError)) throw error;
        throw new Failure(
          'database_error',
          `${path}: ${[error.message, error.detail, error.hint].filter(Boolean).join('. ')}`,
        );
      }
    });
  });
}
