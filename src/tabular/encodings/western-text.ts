import chardet from 'chardet';
import iconv from 'iconv-lite';

const LETTER = 'A-Za-zÀ-ÖØ-öø-ÿ';

/** What other encodings look like when they are read as Windows-1252. */
const GARBLED = [
  // Bytes that it does not define.
  /\ufffd/,
  // Central European and DOS letters fall on signs, which then stand inside words.
  new RegExp(
    `[${LETTER}][‚ƒ„†‡ˆ‰˜¡¢£¤¥¦¨¬¯±¶¸¿÷³¹¼½¾][a-zà-öø-ÿ]|[a-z]{2}[‚ƒˆ†‡]|(^|[^${LETTER}\\d])[£¥¯¿‚][a-z]*[Ÿ³¹]`,
  ),
  // Mac and DOS letters fall on capitals.
  /[a-z][ŠŽŸ]|[a-z][À-ÖØ-Þ][a-z]/,
  // Other alphabets fall on nothing but accented letters.
  /[\u00a1-\u00ff]{5}|(^|[^A-Za-z\u00a1-\u00ff])[À-ÖØ-öø-ÿ]{3,}(?![A-Za-z\u00a1-\u00ff])/,
];

/** Letters that no western language uses together, but Czech, Turkish, Polish or Hungarian do when misread. */
function hasForeignMix(text: string): boolean {
  const has = (letters: RegExp): boolean => letters.test(text);
  if (has(/[ýþð]/i) && has(/[üç]|[^aeiou]ý[^aeiou].*ý/is) && !has(/[áéóíúæ]/i)) return true;
  if (has(/[øìù]/i) && has(/[ýšž]|øí|ìí/i) && !has(/[åæðà]/i)) return true;
  if (has(/[a-z]œ[cæln]|œæ|œ[lw]|[a-z]ñ(sk|cz)/i)) return true;
  return has(/õ(?!e)/i) && has(/[áé]/i) && has(/[öü]/i) && !has(/[ãä]/i);
}

/** Whether lines that are not UTF-8 read as western text. When they do not, gives the part that looks garbled. */
export function garbledAsWestern(lines: Buffer): string | undefined {
  const text = iconv.decode(lines, 'windows-1252');
  const around = (at: number): string => text.slice(Math.max(0, at - 12), at + 16).replace(/\s+/g, ' ');
  const signs = GARBLED.map((pattern) => text.search(pattern)).filter((at) => at >= 0);
  if (signs.length > 0) return around(Math.min(...signs));
  const guesses = chardet.analyse(lines);
  const western = guesses.find(({ name }) => /^(windows-1252|ISO-8859-1)$/.test(name))?.confidence ?? 0;
  const isOutvoted = (guesses[0]?.confidence ?? 0) >= Math.max(50, western * 2) && lines.length > 200;
  return isOutvoted || hasForeignMix(text) ? around(text.search(/[^\0-\x7f]/)) : undefined;
}
