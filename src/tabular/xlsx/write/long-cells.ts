// A cell of a workbook holds 32,767 characters. A longer text goes on in further columns.

const PIECE_LENGTH = 32_000;
/** How far a cut may move back to find a good place. */
const SLACK = 500;
const CONTINUED = /^(.*) \(part (\d+)\)$/s;

/** The headers of the further columns that a text of this length needs. It leaves room for a guard. */
export function continuationHeaders(header: string, longest: number): string[] {
  const count = longest + 2 <= PIECE_LENGTH ? 0 : Math.floor((longest + 2) / (PIECE_LENGTH - SLACK));
  return Array.from({ length: count }, (_, at) => `${header} (part ${at + 2})`);
}

/** In the order in which they are to be joined. */
export function continuedColumns(headers: readonly string[]): { first: number; index: number }[] {
  const columns = headers.map((header, index) => {
    const [, name, number] = CONTINUED.exec(header) ?? [];
    return { first: name === undefined ? -1 : headers.indexOf(name), index, number: Number(number) };
  });
  return columns.filter(({ first }) => first >= 0).sort((one, other) => one.number - other.number);
}

/** Cells are trimmed when they are read, so no cut lies beside a space, nor inside a character. */
function cutOf(text: string): number {
  for (let at = PIECE_LENGTH; at > PIECE_LENGTH - SLACK; at--) {
    if (/^\S[^\s\udc00-\udfff]$/.test(text.slice(at - 1, at + 1)) && text.slice(at) !== 'NULL') return at;
  }
  return PIECE_LENGTH;
}

export function piecesOf(text: string): string[] {
  const pieces: string[] = [];
  let rest = text;
  while (rest.length > PIECE_LENGTH) {
    const cut = cutOf(rest);
    pieces.push(rest.slice(0, cut));
    rest = rest.slice(cut);
  }
  return [...pieces, rest];
}
