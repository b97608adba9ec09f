// `missing_rows` and `max_missing`, checked against the target table.
import { suggestionFor } from '../../common/citing.ts';
import { literal } from '../../database/sql.ts';
import type { LayerData } from '../../layers/layer-data.ts';
import type { Column } from '../../layers/table.ts';
import { phrase, sentences, type Wording } from '../../messages/phrase.ts';
import type { Action } from '../../projects/action.ts';
import { canBringBack } from '../history/deleted-rows.ts';
import { type WatchedRows, watchRows } from '../history/watched-rows.ts';
import { isRowError } from '../row-errors.ts';
import type { ResolvedSettings } from '../settings/resolve.ts';
import { SettingsFailure } from '../settings/settings-failure.ts';

/** What becomes of the stored rows that a file lacks. */
export interface MissingPolicy {
  readonly kind: 'report' | 'delete' | 'set';
  /** For `set`: each column, with its value as a text in SQL. */
  readonly values: readonly { column: Column; textSql: string }[];
  /** The largest share of the rows that may be deleted or set. */
  readonly mostShare: number;
}

const DEFAULT_MOST_SHARE = 0.2;

function refuse(action: Action, reason: Wording, ...path: string[]): never {
  throw new SettingsFailure(action, ['missing_rows', ...path], reason);
}

async function resolveValue(
  action: Action,
  { database, layer }: LayerData,
  { table, shown }: WatchedRows,
  [name, value]: [string, unknown],
): Promise<MissingPolicy['values'][number]> {
  const column = shown.find((candidate) => candidate.name === name);
  if (!column) {
    const lacking = phrase('importSettings.noColumn', { layer: layer.title, column: name, setting: 'missing_rows' });
    const names = shown.map((candidate) => candidate.name);
    refuse(action, sentences(lacking, suggestionFor(name, names)), 'set', name);
  }
  if (!column.isUpdatable || table.rowKeys.some((key) => key.name === name)) {
    refuse(action, phrase('missing.cannotSet', { column: name }), 'set', name);
  }
  const textSql = value === null ? 'NULL::text' : `${literal(String(value))}::text`;
  await database.query(`SELECT ${textSql}::${column.castType}`).catch((error: unknown) => {
    if (!isRowError(error)) throw error;
    refuse(action, phrase('missing.badValue', { column: name, value: String(value) }), 'set', name);
  });
  return { column, textSql };
}

/** Absent for `ignore`. */
export async function resolveMissingPolicy(
  action: Action,
  target: LayerData,
  settings: Omit<ResolvedSettings, 'missingPolicy'>,
): Promise<MissingPolicy | undefined> {
  const { missing_rows: given = 'ignore', max_missing: mostShare = DEFAULT_MOST_SHARE } = settings;
  if (given === 'ignore') return undefined;
  if (!settings.importType.changesRows) refuse(action, phrase('missing.needsUpdate'));
  // Otherwise a file for one feature would stand for the whole layer.
  if (action.scope === 'feature' && !settings.parent && !settings.within_feature) {
    refuse(action, phrase('importSettings.nothingTies'));
  }
  if (given === 'report') return { kind: given, values: [], mostShare };

  const watched = await watchRows(target.database, target);
  if (given === 'delete') {
    if (!canBringBack(watched)) refuse(action, phrase('missing.cannotBringBack', { layer: target.layer.title }));
    return { kind: given, values: [], mostShare };
  }
  const values: MissingPolicy['values'][number][] = [];
  for (const entry of Object.entries(given.set)) values.push(await resolveValue(action, target, watched, entry));
  if (values.length === 0) refuse(action, phrase('missing.nothingToSet'), 'set');
  return { kind: 'set', values, mostShare };
}

/** A row left out of a partial import is not missing from the source, so such an import cannot be partial. */
export function changesMissingRows(policy: MissingPolicy | undefined): policy is MissingPolicy {
  return policy !== undefined && policy.kind !== 'report';
}
