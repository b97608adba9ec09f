import { SqlError, type Transaction } from '../../database/database.ts';
import { databaseFailure } from '../../database/sessions.ts';
import { enclosed, identifier, select } from '../../database/sql.ts';
import type { Rule } from '../../projects/action.ts';
import { comparesOrder, leadingColumn, type Mention, mentionsIn } from './condition-text.ts';
import { RuleFailure } from './rule-failure.ts';
import { MOST_TRIES, typings } from './typings.ts';

/** A column of the row `o` that a rule sees. */
export interface RuleColumn {
  /** The name of the file's column or of the derived value. */
  readonly name: string;
  /** Its name in the condition. Where a typed column is used as text, it has a twin under another name. */
  readonly alias: string;
  readonly type: string;
}

/** A rule that compiles, once each of its columns has the chosen one of its possible types. */
export interface CompiledRule {
  /** False where the row `o` breaks the rule, else true or NULL. */
  readonly verdictSql: string;
  readonly columns: readonly RuleColumn[];
}

const UNDEFINED_COLUMN = '42703';
/** Errors that another choice of types may cure. */
const TYPE_ERROR = /^(22|42883|42804|42846|42725|42P18)/;

/** Short enough for PostgreSQL not to cut it. */
function twinName(name: string): string {
  return `${name.slice(0, 28)}#${name.length}${name.slice(28).slice(-12)}`;
}

function withTwins(condition: string, mentions: Mention[]): string {
  return mentions.reduceRight(
    (text, { name, start, end }) => text.slice(0, start) + identifier(twinName(name)) + text.slice(end),
    condition,
  );
}

function verdictSqlOf(rule: Rule, condition: string): string {
  if (!rule.join_table) return enclosed(condition);
  return `NOT EXISTS (SELECT FROM ${rule.join_table}\n AS t WHERE NOT ${enclosed(condition)})`;
}

/** The error's position tells the column in any language. It counts characters from 1. */
function missingColumnOf(error: SqlError, statement: string): string | undefined {
  if (error.sqlState !== UNDEFINED_COLUMN || !error.position) return undefined;
  return leadingColumn([...statement].slice(error.position - 1).join(''));
}

function probeSql({ columns, verdictSql }: CompiledRule): string {
  const nulls = select({ columns: columns.map(({ alias, type }) => `NULL::${type} AS ${identifier(alias)}`) });
  return select({ from: `(${nulls} OFFSET 0) AS o`, where: verdictSql, limit: 0 });
}

/**
 * Lizmap gives rules only text, yet its own manual compares with numbers. Both must work, so the types under
 * which a rule compiles are found by trying. `typesOf` lists a name's types, the likeliest first, if it is a column.
 */
export async function compileRule(
  transaction: Transaction,
  rule: Rule,
  typesOf: (name: string) => string[] | undefined,
): Promise<CompiledRule> {
  const mentions = mentionsIn(rule.condition, !!rule.join_table).filter(({ name }) => typesOf(name));
  const textual = mentions.filter(({ name, asText }) => asText && typesOf(name)?.includes('text'));
  const typed = mentions.filter((mention) => !textual.includes(mention));
  const namesOf = (some: Mention[]): string[] => [...new Set(some.map(({ name }) => name))];
  const twins = namesOf(textual).map((name) => ({ name, alias: twinName(name), type: 'text' }));
  const names = namesOf(typed);
  const options = names.map((name) => typesOf(name) as string[]);
  const verdictSql = verdictSqlOf(rule, withTwins(rule.condition, textual));

  const errors: SqlError[] = [];
  for (const types of typings(options, comparesOrder(rule.condition))) {
    const columns = names.map((name, at) => ({ name, alias: name, type: types[at] as string }));
    const compiled = { verdictSql, columns: [...columns, ...twins] };
    const probe = probeSql(compiled);
    try {
      await transaction.savepoint(() => transaction.query(probe));
      return compiled;
    } catch (error) {
      if (!(error instanceof SqlError)) throw error;
      if (!TYPE_ERROR.test(error.sqlState)) {
        throw databaseFailure(error, () => new RuleFailure(rule, error, missingColumnOf(error, probe)));
      }
      errors.push(error);
      if (errors.length >= MOST_TRIES) break;
    }
  }
  throw new RuleFailure(rule, errors[0] as SqlError);
}
