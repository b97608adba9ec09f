import { identifier } from '../database/sql.ts';
import type { Engine } from './engine.ts';
import { type Resolved, targetLayer } from './resolve.ts';

/** Names the table of an import or a validation. An editor's function has no lane: we cannot know what it touches. */
export function actionLane({ databases }: Engine, resolved: Resolved): string | undefined {
  if (resolved.action.type === 'sql') return undefined;
  const { source } = targetLayer(resolved);
  if (source.kind !== 'postgres') return undefined;
  return `${databases.forConnection(source.connection).label} ${identifier(source.schema, source.table)}`;
}
