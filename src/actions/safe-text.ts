// Many editors' functions paste the login and the feature's id into SQL, with or without quotes around them.

/** No quote, backslash, dollar, bracket, comma, semicolon, star or sign of comparison. */
const HARMLESS_CHARACTERS = /^[\p{Lu}\p{Ll}\p{Lo}\p{M}\p{Nd}_.@+|:/# -]+$/u;

/** Outside quotes, words with spaces between them are a syntax error, unless one of these lets the query go on. */
const SQL_WORDS = new Set(
  `and or not is isnull notnull in like ilike similar between case select table from join on using where
   group having order limit offset fetch union intersect except into set returning`.split(/\s+/),
);

function holdsSqlWord(text: string): boolean {
  const words = text.toLowerCase().match(/\p{L}+/gu) ?? [];
  return words.some((word) => SQL_WORDS.has(word));
}

/** Whether the text can neither end a quotation nor add a condition or a query to the SQL around it. */
export function isSafeToPaste(text: string): boolean {
  if (!HARMLESS_CHARACTERS.test(text) || text.includes('--')) return false;
  return !(text.includes(' ') && holdsSqlWord(text));
}
