// The one builder of SQL. Long catalog queries and PL/pgSQL are files in `sql/`: see `sql-file.ts`.

/** A part that may be left out, such as `hasFilter && condition`. */
export type OptionalSql = string | false | undefined;

/** Takes only texts and numbers, so that a list cannot get in without `list`, and no value as "undefined". */
export function sql(texts: TemplateStringsArray, ...parts: (string | number | bigint)[]): string {
  return String.raw({ raw: texts }, ...parts);
}

/** The one way for a table's or column's name to enter SQL. Several parts make a qualified name. */
export function identifier(...parts: string[]): string {
  return parts.map((part) => `"${part.replaceAll('"', '""')}"`).join('.');
}

/** A column of the row that has this alias. */
export function columnOf(alias: string, column: { name: string } | string): string {
  return `${alias}.${identifier(typeof column === 'string' ? column : column.name)}`;
}

/** For the statements that cannot take parameters. Correct whatever `standard_conforming_strings` is. */
export function literal(value: string): string {
  return `E'${value.replaceAll('\\', '\\\\').replaceAll("'", "''")}'`;
}

export function list(items: readonly (OptionalSql | number)[]): string {
  return items.filter((item) => item !== false && item !== undefined).join(', ');
}

export function arrayOf(items: readonly (string | number)[], elementType: string): string {
  return `ARRAY[${list(items)}]::${elementType}[]`;
}

export function allOf(...conditions: OptionalSql[]): string {
  return conditions.filter(Boolean).join(' AND ') || 'true';
}

export function anyOf(...conditions: OptionalSql[]): string {
  return `(${conditions.filter(Boolean).join(' OR ') || 'false'})`;
}

/** An editor's SQL inside ours. The line break ends a trailing `--` comment. */
export function enclosed(text: string): string {
  return `(${text.replace(/[;\s]+$/, '')}\n)`;
}

export interface Select {
  /** Alias -> expression. A list gives expressions without an alias. */
  columns?: Record<string, string> | readonly string[];
  from?: string;
  /** All must hold. */
  where?: OptionalSql | readonly OptionalSql[];
  groupBy?: string;
  having?: string;
  orderBy?: string;
  limit?: number;
}

function selectList(columns: NonNullable<Select['columns']>): string {
  if (Array.isArray(columns)) return list(columns);
  return list(Object.entries(columns).map(([alias, expression]) => `${expression} AS ${identifier(alias)}`));
}

export function select({ columns = [], from, where, groupBy, having, orderBy, limit }: Select): string {
  const clauses = [
    `SELECT ${selectList(columns)}`,
    from && `FROM ${from}`,
    where && `WHERE ${allOf(...[where].flat())}`,
    groupBy && `GROUP BY ${groupBy}`,
    having && `HAVING ${having}`,
    orderBy && `ORDER BY ${orderBy}`,
    limit !== undefined && `LIMIT ${limit}`,
  ];
  return clauses.filter(Boolean).join('\n');
}

export function exists(query: Pick<Select, 'from' | 'where'>): string {
  return `EXISTS (${select(query)})`;
}

/** A column's name, and the expression that it is set to. */
export type Assignment = readonly [column: string, value: string];

export function assignments(values: readonly Assignment[]): string {
  return list(values.map(([column, value]) => `${identifier(column)} = ${value}`));
}
