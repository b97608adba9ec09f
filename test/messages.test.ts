import { readdirSync } from 'node:fs';
import { isArgumentElement, isLiteralElement, parse } from '@formatjs/icu-messageformat-parser';
import { describe, expect, test } from 'vitest';
import { quotedList, setting } from '../src/common/citing.ts';
import { packagePath } from '../src/common/package-path.ts';
import { CATALOGUE } from '../src/messages/catalogue.ts';
import { LANGUAGES } from '../src/messages/language.ts';
import { phrase, sentences } from '../src/messages/phrase.ts';
import { render } from '../src/messages/render.ts';

function elementsOf(message) {
  const flatten = (elements) =>
    elements.flatMap((element) => [
      element,
      ...Object.values(element.options ?? {}).flatMap((branch) => flatten(branch.value)),
    ]);
  return flatten(parse(message, { ignoreTag: true }));
}

function parameterNames(message) {
  const parameters = elementsOf(message).filter((element) => element.value && !isLiteralElement(element));
  return [...new Set(parameters.map((element) => element.value))].sort();
}

function wordCount(message) {
  const text = elementsOf(message).filter(isLiteralElement);
  return text.flatMap((element) => element.value.match(/\p{L}{2,}/gu) ?? []).length;
}

const entries = Object.entries(CATALOGUE);
const keysWhere = (isWrong) => entries.filter(([, entry]) => isWrong(entry)).map(([key]) => key);

describe('the catalogue', () => {
  test.each(LANGUAGES)('has every message in %s, with the parameters of the English one', (language) => {
    expect(keysWhere((entry) => !entry[language]?.trim())).toEqual([]);
    expect(keysWhere((entry) => `${parameterNames(entry[language])}` !== `${parameterNames(entry.en)}`)).toEqual([]);
  });

  test.each(['fr', 'de'])('has no English sentence in place of its %s translation', (language) => {
    expect(keysWhere((entry) => entry[language] === entry.en && wordCount(entry.en) > 3)).toEqual([]);
  });

  test('has no plural made of a bracketed ending', () => {
    const hasBracketedEnding = (message) => /\p{L}\((s|e|en|n)\)/u.test(message);
    expect(keysWhere((entry) => Object.values(entry).some(hasBracketedEnding))).toEqual([]);
  });

  test('formats each count for its language', () => {
    const hasBareCount = (message) =>
      elementsOf(message).some((part) => isArgumentElement(part) && part.value === 'count');
    expect(keysWhere((entry) => Object.values(entry).some(hasBareCount))).toEqual([]);
  });

  test('holds every topic, and no topic takes the key of another', async () => {
    const folder = packagePath('src/messages/catalogue');
    const files = await Promise.all(readdirSync(folder).map((name) => import(`${folder}/${name}`)));
    const keys = files.flatMap((exported) => Object.values(exported).flatMap(Object.keys));
    expect(keys.sort()).toEqual(Object.keys(CATALOGUE).sort());
  });
});

describe('a phrase', () => {
  test('names a control in the panel, and the setting elsewhere', () => {
    expect(render(setting('source_srid'), { language: 'en' })).toBe('"source_srid"');
    expect(render(setting('encoding'), { language: 'de', inPanel: true })).toBe('„Zeichenkodierung“');
  });

  test("survives being stored, and leaves a user's text as it is", () => {
    const text = sentences(quotedList(["{count} l'<b>"])[0], undefined, phrase('common.timeout', { seconds: 1.5 }));
    expect(render(JSON.parse(JSON.stringify(text)), { language: 'de' })).toBe(
      "„{count} l'<b>“ Die Arbeit wurde nach 1,5 s gestoppt und zurückgenommen.",
    );
  });
});
