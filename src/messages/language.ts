export const LANGUAGES = ['en', 'fr', 'de'] as const;

export type Language = (typeof LANGUAGES)[number];

/** One part of the catalogue: ICU messages by key, each in every language. */
export type Topic = Record<string, Record<Language, string>>;

/** Who reads a message. */
export interface Reader {
  language: Language;
  /** In the import panel, a message names a control on screen. Elsewhere it names the setting. */
  inPanel?: boolean;
}

export const ENGLISH_READER: Reader = { language: 'en' };

/** The language of a tag such as `fr-CA` or `de_DE.UTF-8`, if it is one of ours. */
export function languageOfTag(tag: string | undefined): Language | undefined {
  const primary = tag?.trim().toLowerCase().split(/[-_.]/)[0];
  return LANGUAGES.find((language) => language === primary);
}
