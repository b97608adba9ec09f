/** The one way for a table's or column's name to enter SQL. Several parts make a qualified name. */
export function identifier(...parts: string[]): string {
  return parts.map((part) => `"${part.replaceAll('"', '""')}"`).join('.');
}

/** For the statements that cannot take parameters. Correct whatever `standard_conforming_strings` is. */
export function literal(value: string): string {
  return `E'${value.replaceAll('\\', '\\\\').replaceAll("'", "''")}'`;
}

export function allOf(...conditions: (string | false | undefined)[]): string {
  return conditions.filter(Boolean).join(' AND ') || 'true';
}

/** An editor's SQL inside ours. The line break ends a trailing `--` comment. */
export function enclosed(sql: string): string {
  return `(${sql.replace(/[;\s]+$/, '')}\n)`;
}
