import type { Report, UnknownValue } from '../imports/report/report.ts';
import { phrase, type Wording } from '../messages/phrase.ts';

const VALUES_SHOWN = 20;

function valueLine({ value, count, suggestions }: UnknownValue): Wording {
  const parameters = { value: JSON.stringify(value), count };
  const choices = suggestions.map(({ key, label }) => (key === label ? key : `${label} (${key})`));
  if (choices.length === 0) return phrase('lookups.valueLine', parameters);
  return phrase('lookups.valueLineWithChoices', { ...parameters, choices });
}

export function unknownValueLines({ unknown_values = {}, detected }: Report): Wording[] {
  return Object.entries(unknown_values).flatMap(([field, values]) => {
    const lines = values.slice(0, VALUES_SHOWN).map(valueLine);
    if (values.length > VALUES_SHOWN) lines.push(phrase('cli.andMore', { count: values.length - VALUES_SHOWN }));
    const heading = phrase('lookups.valuesHeading', { header: detected.columns[field] ?? field });
    return ['', heading, ...lines.map((text) => phrase('cli.indented', { text }))];
  });
}
