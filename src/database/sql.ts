/** The one way for a table's or column's name to enter SQL. Several parts make a qualified name. */
export function identifier(...parts: string[]): string {
  return parts.map((part) => `"${part.replaceAll('"', '""')}"`).join('.');
}

/** For the statements that cannot take parameters. Correct whatever `standard_conforming_strings` is. */
export function literal(value: string): string {
  return `E'${value.replaceAll('\\', '\\\\').replaceAll("'", "''")}'`;
}
