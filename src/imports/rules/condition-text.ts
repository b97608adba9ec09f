export interface Mention {
  name: string;
  start: number;
  end: number;
  /** The rule treats the column as text here, as rules written for Lizmap's all-text rows do. */
  asText: boolean;
}

const TOKEN =
  /--.*|\/\*[\s\S]*?\*\/|\b[eE]'(?:[^'\\]|\\[\s\S]|'')*'|'(?:[^']|'')*'|(\$\w*\$)[\s\S]*?\1|"((?:[^"]|"")+)"|([\p{L}_][\p{L}\p{N}_$]*)|\d[\w.]*/gu;
const KEYWORDS = new Set(
  'and or not in is null true false between like ilike similar to case when then else end select from where exists as any all o'.split(
    ' ',
  ),
);
const TEXT_AFTER =
  /^\s*(::\s*(text|varchar|character varying)\b|!?~|\|\||(not\s+)?(i?like|similar)\b|(=|<>|!=)\s*''(?!'))/i;
const TEXT_FUNCTION =
  /\b(length|char_length|[lrb]?trim|upper|lower|left|right|substr|substring|replace|split_part|to_date|to_timestamp|to_number|regexp_\w+|import_csv_is_given_type)\s*\(\s*(o\s*\.\s*)?$/i;
const GIVEN_TYPE =
  /^[\s(]*(?:lizmap_import_module\.)?import_csv_is_given_type\s*\(\s*(?:o\.)?(?:"([^"]+)"|([\p{L}\w]+))(?:::text)?\s*,\s*'(\w+)'\s*\)[\s)]*(?:(?:is|=)\s*true)?[\s;]*$/iu;
const LEADING_COLUMN = /^(?:(?:"o"|o)\s*\.\s*)?(?:"((?:[^"]|"")+)"|([\p{L}_][\p{L}\p{N}_$]*))/iu;

/** SQL folds the ASCII letters of an unquoted name. */
const folded = (name: string): string => name.replace(/[A-Z]/g, (letter) => letter.toLowerCase());

/** The names in a condition that may be columns of the row `o`. */
export function mentionsIn(condition: string, hasOtherTables: boolean): Mention[] {
  const mayBeShadowed = hasOtherTables || /\bselect\b/i.test(condition);
  return [...condition.matchAll(TOKEN)].flatMap(({ 0: text, 2: quoted, 3: bare, index: start }) => {
    const name = quoted?.replaceAll('""', '"') ?? (bare && folded(bare));
    const end = start + text.length;
    const before = condition.slice(Math.max(0, start - 80), start);
    const after = condition.slice(end, end + 80);
    const isOfRow = /(^|[^\w.])("o"|o)\s*\.\s*$/i.test(before);
    if (!name || (bare && KEYWORDS.has(name) && !isOfRow) || /^\s*[(.]/.test(after)) return [];
    if (!isOfRow && /(\.|::)\s*$/.test(before)) return [];
    const isUsedAsText = TEXT_AFTER.test(after) || (TEXT_FUNCTION.test(before) && /^\s*([,)]|from\b)/i.test(after));
    return [{ name, start, end, asText: isUsedAsText && (isOfRow || !mayBeShadowed) }];
  });
}

export function comparesOrder(condition: string): boolean {
  const code = condition.replace(TOKEN, (token) => (/^[\p{L}_][^']*$/u.test(token) ? token : ' '));
  return /<(?![>-])|(?<![-<>])>|\b(between|least|greatest)\b/i.test(code);
}

/** A condition that is nothing but `import_csv_is_given_type(column, 'type')`. */
export function givenTypeCall(condition: string): { name: string; type: string } | undefined {
  const [, quoted, bare, type] = GIVEN_TYPE.exec(condition) ?? [];
  return type === undefined ? undefined : { name: quoted ?? folded(bare as string), type };
}

/** The column of the row `o` that `text` starts with, written as `name` or `o.name`. */
export function leadingColumn(text: string): string | undefined {
  const [whole = '', quoted, bare] = LEADING_COLUMN.exec(text) ?? [];
  const isOfOtherTable = /^\s*\./.test(text.slice(whole.length));
  if (isOfOtherTable) return undefined;
  return quoted?.replaceAll('""', '"') ?? (bare && folded(bare));
}

/** The column of a condition that is nothing but `column IS NOT NULL`. */
export function notNullColumn(condition: string): string | undefined {
  const [, quoted, bare] = /^\s*(?:o\.)?(?:"([^"]+)"|(\w+))\s+is\s+not\s+null\s*$/i.exec(condition) ?? [];
  return quoted ?? (bare && folded(bare));
}
