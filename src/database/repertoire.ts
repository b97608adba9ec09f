// Which characters a database can hold.
import iconv from 'iconv-lite';
import type { Queryable } from './database.ts';

export interface Repertoire {
  /** PostgreSQL's name of the encoding. */
  readonly encoding: string;
  /** The text with a question mark for each character that the database lacks. Absent when it lacks none. */
  readonly storable?: (text: string) => string;
}

/** For the other encodings, iconv-lite knows PostgreSQL's name. These two take every character. */
const TAKES_ALL = ['UTF8', 'SQL_ASCII'];

export async function repertoireOf(database: Queryable): Promise<Repertoire> {
  const { rows } = await database.query<{ encoding: string }>("SELECT current_setting('server_encoding') AS encoding");
  const encoding = rows[0]?.encoding as string;
  if (TAKES_ALL.includes(encoding) || !iconv.encodingExists(encoding)) return { encoding };
  const fitCharacter = (character: string): string =>
    iconv.decode(iconv.encode(character, encoding), encoding) === character && character !== '\ufffd' ? character : '?';
  return { encoding, storable: (text) => text.replace(/\P{ASCII}/gu, fitCharacter) };
}
