import type { Engine } from '../actions/engine.ts';
import type { Diagnostic, Project } from '../projects/project.ts';
import { checkAppearance, checkPatterns } from './check-appearance.ts';
import { checkAgainstDatabase } from './check-database.ts';
import { Findings } from './findings.ts';

/** All that is wrong with a project, before anybody clicks. What still works is only a warning. */
export async function checkProject(
  engine: Engine,
  project: Project,
  { offline }: { offline: boolean },
): Promise<Diagnostic[]> {
  const findings = new Findings(project);
  checkAppearance(project, findings);
  checkPatterns(project, findings);
  if (!offline) await checkAgainstDatabase(engine, project, findings);
  return findings.sorted;
}
