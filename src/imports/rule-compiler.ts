import { Failure } from '../common/failure.ts';
import { SqlError, type Transaction } from '../database/database.ts';
import { databaseFailure } from '../database/sessions.ts';
import { enclosed, identifier } from '../database/sql.ts';
import type { Rule } from '../projects/action.ts';
import { comparesOrder, type Mention, mentionsIn } from './rule-text.ts';

/** A rule that compiles, once each of its columns has the chosen one of its possible types. */
export interface Typing {
  /** The condition, with each use as text pointing at the column's text twin. */
  condition: string;
  types: Map<string, string>;
  twins: Set<string>;
}

const MOST_TRIES = 200;
const UNDEFINED_COLUMN = '42703';
/** Errors that another choice of types may cure. */
const TYPE_ERROR = /^(22|42883|42804|42846|42725|42P18)/;

export function twinName(name: string): string {
  return `${name.slice(0, 28)}§${name.length}${name.slice(28).slice(-12)}`;
}

/** False where the row `o` breaks the rule, else true or NULL. */
export function verdictSql(rule: Rule, condition: string): string {
  if (!rule.join_table) return enclosed(condition);
  return `NOT EXISTS (SELECT FROM ${rule.join_table}\n AS t WHERE NOT ${enclosed(condition)})`;
}

export function missingColumnOf(error: unknown): string | undefined {
  if (!(error instanceof SqlError) || error.sqlState !== UNDEFINED_COLUMN) return undefined;
  const [, ofRow, bare] = /^column (?:o\.(.+)|"(.+)") does not exist/.exec(error.message) ?? [];
  return ofRow ?? bare;
}

export function ruleFailure(rule: Rule, error: SqlError): Failure {
  const subject = `The rule "${rule.code}"${rule.label ? ` (${rule.label})` : ''} cannot run`;
  const column = missingColumnOf(error);
  if (column) {
    const detail = `${subject}: it uses the column "${column}", which the file lacks. Add the column, or have the rule corrected.`;
    return new Failure('rule_column_missing', detail, { cause: error });
  }
  const detail = `${subject}, so nothing was checked or written. The project's editor must correct its SQL.`;
  return new Failure('rule_failed', detail, { cause: error });
}

/** Every way to pick one option for each name, those nearest to the first choices first. */
function* choices(options: string[][], deviations: number): Generator<string[]> {
  const [own, ...others] = options;
  if (!own) return deviations === 0 ? yield [] : undefined;
  for (const [at, type] of own.entries()) {
    if (at > 0 && deviations === 0) return;
    for (const rest of choices(others, deviations - Math.min(at, 1))) yield [type, ...rest];
  }
}

function* nearestFirst(options: string[][]): Generator<string[]> {
  for (let deviations = 1; deviations <= Math.min(options.length, 8); deviations++) yield* choices(options, deviations);
}

function* typings(options: string[][], comparesOrder: boolean): Generator<string[]> {
  yield* choices(options, 0);
  // As texts, 9 would be greater than 10. So a text takes the type of what it is compared with, where it can.
  if (comparesOrder) {
    let left = MOST_TRIES / 2;
    for (const typing of nearestFirst(options.map((types) => (types[0] === 'text' ? types : types.slice(0, 1))))) {
      if (left-- === 0) break;
      yield typing;
    }
  }
  yield options.map((types) => (types.includes('text') ? 'text' : (types[0] as string)));
  yield* nearestFirst(options);
}

function withTwins(condition: string, mentions: Mention[]): string {
  return mentions.reduceRight(
    (text, { name, start, end }) => text.slice(0, start) + identifier(twinName(name)) + text.slice(end),
    condition,
  );
}

/**
 * Lizmap gives rules only text, yet its own manual compares with numbers. Both must work, so the types under
 * which a rule compiles are found by trying. `typesOf` lists a name's types, the likeliest first, if it is a column.
 */
export async function compileRule(
  transaction: Transaction,
  rule: Rule,
  typesOf: (name: string) => string[] | undefined,
): Promise<Typing> {
  const mentions = mentionsIn(rule.condition, !!rule.join_table).filter(({ name }) => typesOf(name));
  const textual = mentions.filter(({ name, asText }) => asText && typesOf(name)?.includes('text'));
  const twins = new Set(textual.map(({ name }) => name));
  const names = [...new Set(mentions.filter((mention) => !textual.includes(mention)).map(({ name }) => name))];
  const condition = withTwins(rule.condition, textual);
  let firstError: SqlError | undefined;
  let tries = 0;
  for (const chosen of typings(
    names.map((name) => typesOf(name) as string[]),
    comparesOrder(rule.condition),
  )) {
    const row = [
      ...names.map((name, at) => `NULL::${chosen[at]} AS ${identifier(name)}`),
      ...[...twins].map((name) => `NULL::text AS ${identifier(twinName(name))}`),
    ];
    const probe = `SELECT FROM (SELECT ${row.join()} OFFSET 0) o WHERE ${verdictSql(rule, condition)} LIMIT 0`;
    try {
      await transaction.savepoint(() => transaction.query(probe));
      return { condition, twins, types: new Map(names.map((name, at) => [name, chosen[at] as string])) };
    } catch (error) {
      if (!(error instanceof SqlError)) throw error;
      if (!TYPE_ERROR.test(error.sqlState)) throw databaseFailure(error, () => ruleFailure(rule, error));
      firstError ??= error;
      if (++tries >= MOST_TRIES) break;
    }
  }
  throw ruleFailure(rule, firstError as SqlError);
}
