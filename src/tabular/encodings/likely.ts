// Which one-byte encodings turn a text's accented words into words of some language.

import chardet from 'chardet';
import iconv from 'iconv-lite';

export interface LikelyEncoding {
  name: string;
  /** A word of the file, as that encoding reads it. */
  word: string;
}

const MOST_WORDS = 300;
const MOST_OFFERS = 3;
const SIGNS = '°€«»‘’“”„–—…²³µ§¿¡ºª·\u00a0';

function wordsOf(accented: string): RegExp {
  return new RegExp(`^[a-z${accented}${SIGNS}]+$`, 'i');
}

const WESTERN = [
  wordsOf('àâæçéèêëîïôœùûüÿ'),
  wordsOf('äöüßé'),
  wordsOf('áéíóúüñ'),
  wordsOf('áâãàçéêíóôõú'),
  wordsOf('æøåäöé'),
  wordsOf('äöõüšž'),
  wordsOf('éèëïöü'),
  // Icelandic has þ at the start of a word, and ý seldom twice. Turkish falls on both.
  /^þ?(?!.*ý.*ý)[a-záðéíóúýæöø]+$/i,
  // Italian has an accent only on a last vowel. Catalan and Occitan have ò after a consonant.
  /^(?:[a-z’]*[^aeou])?[ìòù]$/i,
  /^(?!.*[aeou]ò)[a-zàçéèíïóòúü·’]+$/i,
];
const CZECH = wordsOf('áčďéěíňóřšťúůýž');
const SLOVAK = wordsOf('áäčďéíĺľňóôŕšťúýž');
const POLISH = wordsOf('ąćęłńóśźż');
const CENTRAL = [CZECH, SLOVAK, POLISH, wordsOf('áéíóöőúüű'), wordsOf('čćđšž'), wordsOf('ăâîşţ')];
const CYRILLIC = [/^[А-ЯЁЄІЇҐ]?[а-яёєіїґ]+$|^[А-ЯЁ]+$/];

/** By encoding, the languages that are written in it. The more common of two encodings stands first. */
const LANGUAGES: Record<string, RegExp[]> = {
  'windows-1250': CENTRAL,
  'iso-8859-2': CENTRAL,
  'windows-1257': [wordsOf('ąčęėįšųūž'), wordsOf('āčēģīķļņšūž')],
  'windows-1254': [wordsOf('çğıİöşü')],
  'windows-1251': CYRILLIC,
  'koi8-r': CYRILLIC,
  'windows-1253': [/^[Α-ΩΆ-Ώ]?[α-ωά-ώ]+$|^[Α-Ω]+$/],
  cp850: WESTERN,
  macintosh: WESTERN,
  cp852: CENTRAL,
};

function accentedWords(lines: Buffer): Buffer[] {
  const words = lines.toString('latin1').match(/[a-z\x80-\xff]+/gi) ?? [];
  const accented = new Set(words.filter((word) => word.length < 40 && /[\x80-\xff]/.test(word)));
  return [...accented].slice(0, MOST_WORDS).map((word) => Buffer.from(word, 'latin1'));
}

/** A capital stands only at the start of a word, or throughout. */
function fits(word: string, language: RegExp): boolean {
  return language.test(word) && !/\p{Ll}\p{Lu}/u.test(word);
}

/**
 * The encodings in which more of these lines' words fit one language than fit any western language
 * in Windows-1252, best first. Encodings that read the same are given once.
 */
export function likelyEncodings(lines: Buffer): LikelyEncoding[] {
  const words = accentedWords(lines);
  const asWestern = words.map((word) => iconv.decode(word, 'windows-1252'));
  const isWestern = asWestern.map((word) => WESTERN.some((language) => fits(word, language)));
  const westernCount = isWestern.filter(Boolean).length;
  const telling = Math.max(0, isWestern.indexOf(false));
  const candidates = Object.entries(LANGUAGES).map(([name, languages]) => {
    const texts = words.map((word) => iconv.decode(word, name));
    const count = Math.max(...languages.map((language) => texts.filter((text) => fits(text, language)).length));
    return { name, count, word: texts[telling] ?? '', reading: texts.join(' ') };
  });
  const better = candidates.filter(({ count }) => count > westernCount).sort((one, other) => other.count - one.count);
  const distinct = better.filter(({ reading }, at) => better.findIndex((other) => other.reading === reading) === at);
  return distinct.slice(0, MOST_OFFERS).map(({ name, word }) => ({ name, word }));
}

/** For a text that is certainly not Windows-1252. Scripts of several bytes a letter are told by their statistics. */
export function encodingsToOffer(lines: Buffer): LikelyEncoding[] {
  const likely = likelyEncodings(lines);
  const name = chardet.detect(lines)?.toLowerCase() ?? '';
  if (!/^(shift_jis|euc-|gb|big5)/.test(name) || !iconv.encodingExists(name)) return likely;
  const word = /[^\0-\x7f]{1,12}/.exec(iconv.decode(lines, name))?.[0] ?? '';
  return [...likely, { name, word }];
}
