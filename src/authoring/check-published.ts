// Lizmap writes the whole action file into its page, and builds its buttons from it.
import { isObject } from '../common/json.ts';
import { phrase } from '../messages/phrase.ts';
import { listActions } from '../projects/action-file.ts';
import type { Project } from '../projects/project.ts';
import type { JsonPath } from '../projects/source-file.ts';
import type { Diagnostics } from './diagnostics.ts';

const RESTRICTIONS = ['lizmap_user_groups', 'lizmap_user'];

function rulesPath(action: Record<string, unknown>): JsonPath | undefined {
  const rules = isObject(action.import) ? action.import.rules : undefined;
  return Array.isArray(rules) && rules.length > 0 ? ['import', 'rules'] : undefined;
}

function restrictionOf(action: Record<string, unknown>): string | undefined {
  return RESTRICTIONS.find((key) => action[key] !== undefined);
}

/** Whether an action, as it is written, belongs in the private file. */
export function holdsSecrets(action: unknown): boolean {
  return isObject(action) && (rulesPath(action) ?? restrictionOf(action)) !== undefined;
}

export function checkPublishedFile(project: Project, diagnostics: Diagnostics): void {
  const file = `${project.name}.private.qgs.action`;
  for (const { path, raw } of listActions(project.actionFile?.value)) {
    if (!isObject(raw)) continue;
    const rules = rulesPath(raw);
    const restriction = restrictionOf(raw);
    if (rules)
      diagnostics.add('warning', 'published_rules', [...path, ...rules], phrase('lizmap.publishedRules', { file }));
    if (restriction) {
      diagnostics.add(
        'warning',
        'published_restriction',
        [...path, restriction],
        phrase('lizmap.publishedRestriction', { file }),
      );
    }
    if (raw.scope === 'feature' && !raw.icon) diagnostics.add('warning', 'no_icon', path, phrase('lizmap.noIcon'));
  }
  for (const { name, path = [] } of project.actions) {
    if (name.includes('.'))
      diagnostics.add('warning', 'dot_in_name', [...path, 'name'], phrase('lizmap.dotInName', { name }));
  }
}
