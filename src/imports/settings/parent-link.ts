import type { Action } from '../../projects/action.ts';
import type { Project } from '../../projects/project.ts';

/** How the rows of a feature's import refer to the clicked feature. */
export interface ParentLink {
  /** The target's field. */
  field: string;
  /** The clicked feature's field that it stores. Without one, it stores the feature's id. */
  referenced?: string;
}

/**
 * The links that the action and the project's relations leave possible. Unless the action has a `parent_field`,
 * a relation counts only if its field is not one that the action takes from the file.
 */
export function parentLinks(
  project: Project,
  action: Action,
  clickedId: string | undefined,
  targetId: string,
): ParentLink[] {
  if (action.scope !== 'feature') return [];
  const links = project.relations
    .filter(({ parentLayerId, childLayerId }) => parentLayerId === clickedId && childLayerId === targetId)
    .flatMap(({ fields }) => (fields.length === 1 ? fields : []))
    .map(({ child, parent }) => ({ field: child, referenced: parent }));
  const { parent_field: given, target_fields: fromFile = [] } = action.import ?? {};
  if (given) return [links.find(({ field }) => field === given) ?? { field: given }];
  return clickedId === targetId ? [] : links.filter(({ field }) => !fromFile.includes(field));
}
