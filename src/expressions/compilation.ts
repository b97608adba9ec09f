import { suggestionFor } from '../common/citing.ts';
import { allOf, anyOf, list } from '../database/sql.ts';
import { phrase } from '../messages/phrase.ts';
import { NotCompiled } from './not-compiled.ts';
import type { Node } from './parser.ts';
import type { Row, Scope } from './scope.ts';
import { columnValue, computed, type Feature, type Value } from './value.ts';

/** What an expression reads of one row. */
export interface RowUse {
  fields: Set<string>;
  geometry: boolean;
}

export const NEW_UUID = 'gen_random_uuid()';

/** Longer SQL is worked out once, in a subquery, rather than repeated. */
const LONGEST_REPEATED_SQL = 160;
/** QGIS reads these as maps or bytes. */
const UNSUPPORTED_COLUMNS = /^_?(jsonb?|hstore|bytea|geometry|geography)$/;

function fieldOf(row: Row, name: string): Row['fields'][number] {
  const isName = (text?: string): boolean => text?.toLowerCase() === name.toLowerCase();
  const field =
    row.fields.find((candidate) => candidate.name === name) ??
    row.fields.find((candidate) => isName(candidate.name)) ??
    row.fields.find((candidate) => isName(candidate.alias));
  if (!field && row.takesOtherNames) return { name, baseType: 'text' };
  if (!field) {
    const names = row.fields.map((candidate) => candidate.name);
    const reason = phrase('expressions.unknownField', { name });
    const suggestion = suggestionFor(name, names);
    throw new NotCompiled(suggestion ? phrase('common.twoSentences', { first: reason, second: suggestion }) : reason);
  }
  if (!UNSUPPORTED_COLUMNS.test(field.baseType)) return field;
  throw new NotCompiled(phrase('expressions.unsupportedField', { name, type: field.baseType }));
}

/**
 * The state of compiling one expression.
 *
 * Where QGIS stops with an error, such as for `to_int('a')`, its whole result is NULL. SQL must not raise an error
 * for one row, so each part gives NULL instead and tells `failWhen` the condition under which QGIS would stop.
 */
export class Compilation {
  readonly scope: Scope;
  readonly rowUse: RowUse = { fields: new Set(), geometry: false };
  readonly formRowUse: RowUse = { fields: new Set(), geometry: false };
  isVolatile = false;
  readsLayers = false;
  /** The feature whose fields the names stand for. Inside `aggregate`, it is one of the other layer. */
  feature: Feature;
  /** Inside `aggregate`, the feature outside it. */
  parent?: Feature;
  readonly #compileNode: (node: Node, compilation: Compilation) => Value;
  #guards: string[] = [];
  #failures: string[] = [];
  #aliases = 0;

  constructor(scope: Scope, compileNode: (node: Node, compilation: Compilation) => Value) {
    this.scope = scope;
    this.feature = this.featureOf(scope.row, this.rowUse);
    this.#compileNode = compileNode;
  }

  compile(node: Node): Value {
    return this.#compileNode(node, this);
  }

  featureOf(row: Row, use?: RowUse): Feature {
    return {
      attribute: (name) => {
        const field = fieldOf(row, name);
        use?.fields.add(field.name);
        return columnValue(row.valueOf(field.name), field.baseType);
      },
      geometry: () => {
        if (use && row.geometry) use.geometry = true;
        return computed('geometry', row.geometry?.sql ?? 'NULL::geometry', { srid: row.geometry?.srid ?? 0 });
      },
    };
  }

  newAlias(): string {
    return `qgs_e${++this.#aliases}`;
  }

  failWhen(condition: string): void {
    this.#failures.push(`(${allOf(...this.#guards, `(${condition})`)})`);
  }

  /** Gives `result`, and fails where it is NULL although `source` is not. */
  required(result: string, source: Value): string {
    this.failWhen(`${source.sql} IS NOT NULL AND (${result}) IS NULL`);
    return `(${result})`;
  }

  /** Compiles a part that QGIS evaluates only where all `conditions` hold. */
  onlyWhen<Result>(conditions: string[], work: () => Result): Result {
    const outer = this.#guards;
    this.#guards = [...outer, ...conditions];
    const result = work();
    this.#guards = outer;
    return result;
  }

  /** Compiles an expression of its own: a failure in it makes it NULL, and goes no further. */
  contained(work: () => Value): Value & { failsSql?: string } {
    const outerGuards = this.#guards;
    const outerFailures = this.#failures;
    this.#guards = [];
    this.#failures = [];
    const value = work();
    const failures = [...new Set(this.#failures)];
    this.#guards = outerGuards;
    this.#failures = outerFailures;
    if (failures.length === 0) return { ...value, failsSql: undefined };
    const failsSql = anyOf(...failures);
    return {
      ...value,
      constant: undefined,
      column: undefined,
      failsSql,
      sql: `(CASE WHEN ${failsSql} THEN NULL ELSE ${value.sql} END)`,
    };
  }

  /** Compiles a part that is evaluated on the features of another layer. */
  onFeature(feature: Feature, work: () => Value): Value {
    const outerFeature = this.feature;
    const outerParent = this.parent;
    this.parent = outerFeature;
    this.feature = feature;
    const value = this.contained(work);
    this.feature = outerFeature;
    this.parent = outerParent;
    return value;
  }

  /** For SQL that names its operands more than once. `body` must not call `failWhen`. */
  sharing<const Operands extends string[]>(operands: Operands, body: (...operands: Operands) => string): string {
    const isShort = operands.every((operand) => operand.length <= LONGEST_REPEATED_SQL);
    // PostgreSQL runs a subquery once for all rows if it uses none of their columns.
    if (isShort || operands.some((operand) => operand.includes(NEW_UUID))) return `(${body(...operands)})`;
    const alias = this.newAlias();
    const names = operands.map((_, at) => `${alias}.v${at}`) as Operands;
    const columns = operands.map((operand, at) => `${operand} AS v${at}`);
    return `(SELECT ${body(...names)} FROM (SELECT ${list(columns)} OFFSET 0) ${alias})`;
  }
}
