import { basename } from 'node:path';
import type { Wording } from '../messages/phrase.ts';
import { inEnglish } from '../messages/render.ts';
import { placeInActionFiles } from '../projects/action-file.ts';
import type { Diagnostic } from '../projects/diagnostic.ts';
import type { Layer, Project } from '../projects/project.ts';
import type { JsonPath } from '../projects/source-file.ts';

/** A path in the action files, or a layer of the project file. */
export type Place = JsonPath | Layer;

/** The diagnostics of one project. Settings that actions share are reported once. */
export class Diagnostics {
  readonly #project: Project;
  readonly #found = new Map<string, Diagnostic>();

  constructor(project: Project) {
    this.#project = project;
    for (const diagnostic of project.diagnostics) this.#keep(diagnostic);
  }

  add(severity: Diagnostic['severity'], code: string, place: Place, message: Wording): void {
    this.#keep({ severity, code, message, ...this.#locate(place) });
  }

  get sorted(): Diagnostic[] {
    return [...this.#found.values()].sort(
      (one, other) => one.file.localeCompare(other.file) || one.line - other.line || one.column - other.column,
    );
  }

  #locate(place: Place): Pick<Diagnostic, 'file' | 'line' | 'column'> {
    const { repository, path } = this.#project;
    const file = `${repository}/${basename(path)}`;
    if (!Array.isArray(place)) return { file, line: place.line, column: 1 };
    return placeInActionFiles(this.#project, place) ?? { file, line: 1, column: 1 };
  }

  #keep(diagnostic: Diagnostic): void {
    const { file, line, column, message } = diagnostic;
    this.#found.set([file, line, column, inEnglish(message)].join(), diagnostic);
  }
}
