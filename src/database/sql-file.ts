import { readFileSync } from 'node:fs';
import { packagePath } from '../common/package-path.ts';

const texts = new Map<string, string>();

/** The text of `sql/NAME.sql`. Each `{{place}}` in it is filled with the SQL that `parts` has for it. */
export function sqlFile(name: string, parts: Record<string, string | number> = {}): string {
  const text = texts.get(name) ?? readFileSync(packagePath(`sql/${name}.sql`), 'utf8');
  texts.set(name, text);
  return text.replace(/\{\{(\w+)\}\}/g, (_, place: string) => {
    if (!Object.hasOwn(parts, place)) throw new Error(`sql/${name}.sql needs the part "${place}"`);
    return String(parts[place]);
  });
}
