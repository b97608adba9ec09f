import type { Engine } from '../actions/engine.ts';
import type { Diagnostic } from '../projects/diagnostic.ts';
import type { Project } from '../projects/project.ts';
import { checkAppearance, checkPatterns } from './check-appearance.ts';
import { checkAgainstDatabase } from './check-database.ts';
import { checkDrawing } from './check-drawing.ts';
import { checkPublishedFile } from './check-published.ts';
import { Diagnostics } from './diagnostics.ts';

export function isPublishedByLizmap({ lizmap }: Engine, project: Project): boolean {
  return !!lizmap || !!project.isMadeForLizmap;
}

/** All that is wrong with a project, before anybody clicks. What still works is only a warning. */
export async function checkProject(
  engine: Engine,
  project: Project,
  { offline }: { offline: boolean },
): Promise<Diagnostic[]> {
  const diagnostics = new Diagnostics(project);
  checkAppearance(project, diagnostics);
  checkPatterns(project, diagnostics);
  if (isPublishedByLizmap(engine, project)) checkPublishedFile(project, diagnostics);
  if (!offline) await checkAgainstDatabase(engine, project, diagnostics);
  await checkDrawing(engine, project, offline, diagnostics);
  return diagnostics.sorted;
}
