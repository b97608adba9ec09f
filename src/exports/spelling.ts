import type { Language } from '../messages/language.ts';
import type { FileOptions } from '../projects/action.ts';
import { delimiterOf } from '../tabular/csv/table.ts';
import type { Spelling } from '../tabular/export/output.ts';

/** The action's reading settings come first, since it reads the file again. French and German spreadsheets want `;`. */
export function csvSpelling({ delimiter, decimal, missing_values = [] }: FileOptions, language: Language): Spelling {
  const usual = language === 'en' && decimal !== ',' ? ',' : ';';
  const chosen = delimiterOf(delimiter ?? usual);
  const prefersComma = chosen === ';';
  return { delimiter: chosen, decimal: decimal ?? (prefersComma ? ',' : '.'), missingValues: missing_values };
}
