import { readFileSync } from 'node:fs';
import type { Command } from 'commander';
import { Failure } from '../common/failure.ts';
import { SqlError, type Transaction } from '../database/database.ts';
import { install } from '../database/install.ts';
import { phrase } from '../messages/phrase.ts';
import { decodeText } from '../projects/source-file.ts';
import { type CommonOptions, commandOf, withRuntime } from './common.ts';
import type { Terminal } from './terminal.ts';

/** How pg_dump writes a table's rows. */
const COPY_BLOCK = /^COPY (.+) FROM stdin;\r?\n((?:.*\r?\n)*?)\\\.\r?$/m;
const ONE_QUERY = /^\s*(select|with|table|values|show|explain)\b[^;]*;?\s*$/i;

function readScript(path: string): string {
  try {
    return decodeText(readFileSync(path === '-' ? 0 : path));
  } catch (error) {
    throw new Failure('invalid_request', phrase('cli.unreadableScript', { path }), { cause: error });
  }
}

/** A script may use Lizmap's objects without making them, or make its own. */
function createsItself(script: string, name: string): boolean {
  const [schema, object] = name.split('.');
  const creates = (what: string): boolean =>
    new RegExp(`\\bcreate\\s+(or\\s+replace\\s+)?${what}\\b`, 'i').test(script);
  return creates(`(function|table)\\s+[\\w".]*${object}`) || (schema !== 'public' && creates(`schema\\s+"?${schema}`));
}

function cellText(value: unknown): string {
  if (value === null) return '';
  return typeof value === 'string' ? value : JSON.stringify(value);
}

async function printRows(transaction: Transaction, query: string, terminal: Terminal): Promise<void> {
  const { rows } = await transaction.query(query);
  if (!rows[0]) return terminal.print(phrase('cli.noRows'));
  terminal.printTable([Object.keys(rows[0]), ...rows.map((row) => Object.values(row).map(cellText))]);
}

async function execute(transaction: Transaction, script: string): Promise<void> {
  // The parts come in threes: statements, then the target and the rows of the COPY after them.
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
    return withRuntime(options, async ({ runtime: { databases }, terminal, signal }) => {
      try {
        if (/lizmap_import_module|query_to_geojson/i.test(script))
          await install(databases.default, (name) => createsItself(script, name));
        await databases.default.transaction({ signal, resetSession: true }, (transaction) =>
          ONE_QUERY.test(script) ? printRows(transaction, script, terminal) : execute(transaction, script),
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
