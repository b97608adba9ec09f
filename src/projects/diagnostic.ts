import type { Reader } from '../messages/language.ts';
import { type Phrase, phrase, type Wording } from '../messages/phrase.ts';
import { render } from '../messages/render.ts';

/** Something wrong in an editor's project, action file or database. An error disables what it concerns. */
export interface Diagnostic {
  severity: 'error' | 'warning';
  /** Stable, such as `json_syntax`, `unknown_key` or `unknown_layer`. */
  code: string;
  /** Relative to the projects folder. */
  file: string;
  line: number;
  column: number;
  /** The cause and the fix. */
  message: Wording;
  /** The name of the action concerned. */
  action?: string;
}

/** A diagnostic as JSON answers hold it. */
export type RenderedDiagnostic = Omit<Diagnostic, 'message'> & { message: string };

export function renderDiagnostic(diagnostic: Diagnostic, reader: Reader): RenderedDiagnostic {
  return { ...diagnostic, message: render(diagnostic.message, reader) };
}

/** One line in the form that compilers use, so that text editors can jump to the place. */
export function diagnosticPhrase({ file, line, column, severity, message }: Diagnostic): Phrase {
  return phrase('projects.diagnostic', { place: `${file}:${line}:${column}`, severity, message });
}
