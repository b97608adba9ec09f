import { basename } from 'node:path';
import type { Diagnostic, Layer, Project } from '../projects/project.ts';
import type { JsonPath } from '../projects/source-file.ts';

/** A path in the action file, or a layer of the project file. */
export type Place = JsonPath | Layer;

/** What a check finds in one project. Settings that actions share are reported once. */
export class Findings {
  readonly #project: Project;
  readonly #found = new Map<string, Diagnostic>();

  constructor(project: Project) {
    this.#project = project;
    for (const diagnostic of project.diagnostics) this.#keep(diagnostic);
  }

  add(severity: Diagnostic['severity'], code: string, place: Place, message: string): void {
    const { actionFile, repository, path } = this.#project;
    const inProject = {
      file: `${repository}/${basename(path)}`,
      line: Array.isArray(place) ? 1 : place.line,
      column: 1,
    };
    this.#keep({
      severity,
      code,
      message,
      ...(Array.isArray(place) && actionFile ? actionFile.placeOf(place) : inProject),
    });
  }

  get sorted(): Diagnostic[] {
    return [...this.#found.values()].sort(
      (one, other) => one.file.localeCompare(other.file) || one.line - other.line || one.column - other.column,
    );
  }

  #keep(diagnostic: Diagnostic): void {
    this.#found.set([diagnostic.file, diagnostic.line, diagnostic.column, diagnostic.message].join(), diagnostic);
  }
}
