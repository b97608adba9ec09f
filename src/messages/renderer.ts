// The page uses this file too, with only the topics that it needs.
import { IntlMessageFormat } from 'intl-messageformat';
import type { Language, Reader, Topic } from './language.ts';
import type { Parameter, Wording } from './phrase.ts';

export type Render = (wording: Wording, reader: Reader) => string;

/** An entry whose key has this ending takes the place of the plain one in the import panel. */
export const PANEL_VARIANT = '.inPanel';

export function createRenderer(catalogue: Topic): Render {
  const formats = new Map<string, IntlMessageFormat>();

  function formatOf(message: string, language: Language): IntlMessageFormat {
    const id = `${language} ${message}`;
    const format = formats.get(id) ?? new IntlMessageFormat(message, language, undefined, { ignoreTag: true });
    formats.set(id, format);
    return format;
  }

  function renderParameter(parameter: Parameter, reader: Reader): string | number {
    if (typeof parameter === 'number') return parameter;
    if (Array.isArray(parameter)) return parameter.map((item) => render(item, reader)).join(', ');
    return render(parameter as Wording, reader);
  }

  function render(wording: Wording, reader: Reader): string {
    if (typeof wording === 'string') return wording;
    const { key, parameters = {} } = wording;
    const entry = (reader.inPanel && catalogue[key + PANEL_VARIANT]) || catalogue[key];
    // Another release may have stored a phrase that this one does not know.
    if (!entry) return key;
    const values = Object.entries(parameters).map(([name, value]) => [name, renderParameter(value, reader)]);
    return formatOf(entry[reader.language], reader.language).format(Object.fromEntries(values)) as string;
  }

  return render;
}
