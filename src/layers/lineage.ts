// Where a relation's rows and columns come from: for a view, the tables under it, through any other views.
import type { Queryable } from '../database/database.ts';
import { sqlFile } from '../database/sql-file.ts';
import type { Column } from './table.ts';

export interface BaseTable {
  oid: number;
  schema: string;
  name: string;
  /** Its own oid, and those of the tables that it is a partition or a child of. */
  ancestry: number[];
  /** The role can read all of its rows directly. */
  isReadable: boolean;
  /** The role may insert into it and update it. */
  isWritable: boolean;
  /** Other tables inherit from it, without being its partitions. */
  hasChildTables: boolean;
  columns: RelationColumn[];
  /** The columns of each unique index, the primary key first. */
  uniqueKeys: string[][];
}

export interface ColumnLineage {
  /** The table's column that it shows unchanged. Absent for a computed column, and for any column of a UNION. */
  origin?: { table: BaseTable; column: string };
  isInsertable: boolean;
  isUpdatable: boolean;
}

export interface Lineage {
  /** A table is its own base table. */
  tables: BaseTable[];
  columns: Map<string, ColumnLineage>;
  /** PostgreSQL itself passes every write on to one table: no INSTEAD OF trigger or INSTEAD rule steps in. */
  isDirect: boolean;
  hasRules: boolean;
}

type Command = 'insert' | 'update' | 'delete';

export interface RelationColumn {
  number: number;
  name: string;
  isGenerated: boolean;
  isAlwaysIdentity: boolean;
}

interface Relation extends BaseTable {
  /** A view's query, as PostgreSQL's node tree. */
  definition: string | null;
  hasRules: boolean;
  commands: Record<Command, { isPossible: boolean; isIntercepted: boolean }>;
}

interface Step {
  relation: Relation;
  column: RelationColumn;
}

/** By a view's column number: the oid and the column number that it shows. */
type Sources = Map<number, { oid: number; number: number }>;

const TREE_TOKEN = /\\.|[{}]|:resno (?<place>\d+)|:resorigtbl (?<oid>\d+) :resorigcol (?<number>\d+)/gs;
/** The view's own columns lie in its query's braces and their own. Deeper ones belong to subqueries. */
const COLUMN_DEPTH = 2;

/** No catalog table says which column a view's column shows. Only the stored query does. */
function sourcesOf(definition: string): Sources {
  const sources: Sources = new Map();
  let depth = 0;
  let place = 0;
  for (const { 0: token, groups = {} } of definition.matchAll(TREE_TOKEN)) {
    if (token === '{') depth++;
    if (token === '}') depth--;
    if (depth !== COLUMN_DEPTH) continue;
    if (groups.place) place = Number(groups.place);
    if (groups.oid) sources.set(place, { oid: Number(groups.oid), number: Number(groups.number) });
  }
  return sources;
}

/** The column, then the one that it shows, and so on. */
function pathOf(step: Step, relations: Relation[], sources: Map<Relation, Sources>): Step[] {
  const source = sources.get(step.relation)?.get(step.column.number);
  const relation = relations.find(({ oid }) => oid === source?.oid);
  const column = relation?.columns.find(({ number }) => number === source?.number);
  if (!relation || !column) return [step];
  return [step, ...pathOf({ relation, column }, relations, sources)];
}

function isWritable(path: Step[], command: Command): boolean {
  for (const { relation, column } of path) {
    const { isPossible, isIntercepted } = relation.commands[command];
    if (!isPossible) return false;
    if (relation.definition === null) return !column.isGenerated && !(command === 'update' && column.isAlwaysIdentity);
    if (isIntercepted) return true;
  }
  return false;
}

function columnLineage(path: Step[]): ColumnLineage {
  const { relation, column } = path.at(-1) as Step;
  return {
    origin: relation.definition === null ? { table: relation, column: column.name } : undefined,
    isInsertable: isWritable(path, 'insert'),
    isUpdatable: isWritable(path, 'update'),
  };
}

export async function describeLineage(database: Queryable, oid: number): Promise<Lineage> {
  const { rows: relations } = await database.query<Relation>(sqlFile('layers/lineage'), [oid]);
  const sources = new Map(relations.map((relation) => [relation, sourcesOf(relation.definition ?? '')]));
  const top = relations.find((relation) => relation.oid === oid);
  const columns = new Map<string, ColumnLineage>();
  for (const column of top?.columns ?? []) {
    columns.set(column.name, columnLineage(pathOf({ relation: top as Relation, column }, relations, sources)));
  }
  const intercepts = ({ commands }: Relation): boolean => Object.values(commands).some((one) => one.isIntercepted);
  return {
    tables: relations.filter(({ definition }) => definition === null),
    columns,
    isDirect: !!top?.commands.delete.isPossible && !relations.some(intercepts),
    hasRules: relations.some(({ hasRules }) => hasRules),
  };
}

/** The one among a relation's columns that shows this column of a table under it. */
export function columnShowing(
  lineage: Lineage,
  columns: readonly Column[],
  tableOid: number,
  name: string,
): Column | undefined {
  return columns.find((column) => {
    const origin = lineage.columns.get(column.name)?.origin;
    return origin?.table.oid === tableOid && origin.column === name;
  });
}

/** One is the other, or a partition or child of it. */
export function shareRows(one: Pick<BaseTable, 'oid' | 'ancestry'>, other: typeof one): boolean {
  return one.ancestry.includes(other.oid) || other.ancestry.includes(one.oid);
}
