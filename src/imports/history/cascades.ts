// Row security, a missing grant or a view may keep a query from finding the rows that refer to ours.
// A cascade reaches them all the same. PostgreSQL's own counters of deleted and updated rows give that away.
import type { Queryable } from '../../database/database.ts';
import { sqlFile } from '../../database/sql-file.ts';
import type { Reference } from './references.ts';

export interface Changes {
  deleted: number;
  updated: number;
}

interface Reading {
  theirs: Changes;
  ours: Changes;
  isCounting: boolean;
}

const SPREADING_ACTIONS = ['c', 'n', 'd'];

function maySpreadUnseen({ isSearchable, hidesRows, onDelete, onUpdate }: Reference): boolean {
  return (!isSearchable || hidesRows) && (SPREADING_ACTIONS.includes(onDelete) || SPREADING_ACTIONS.includes(onUpdate));
}

async function read(database: Queryable, { theirTables, ourTables }: Reference): Promise<Reading> {
  const countersOf = async (tables: number[]): Promise<Changes & { isCounting: boolean }> => {
    const { rows } = await database.query<Changes & { isCounting: boolean }>(sqlFile('history/tuple-counts'), [tables]);
    return rows[0] as (typeof rows)[number];
  };
  const theirs = await countersOf(theirTables);
  return { theirs, ours: await countersOf(ourTables), isCounting: theirs.isCounting };
}

function hasSpread(reference: Reference, before: Reading, after: Reading, own: Changes): boolean {
  // With `track_counts` off, there is no telling.
  if (!after.isCounting) return true;
  const { onDelete, onUpdate, referred } = reference;
  const holdsOwnRows = reference.isSelf || reference.isPart;
  const isCaused = (kind: keyof Changes): boolean => after.ours[kind] > before.ours[kind];
  const hasExtra = (kind: keyof Changes): boolean =>
    after.theirs[kind] - before.theirs[kind] > (holdsOwnRows ? own[kind] : 0);
  if (
    isCaused('deleted') &&
    SPREADING_ACTIONS.includes(onDelete) &&
    hasExtra(onDelete === 'c' ? 'deleted' : 'updated')
  ) {
    return true;
  }
  return !!referred && isCaused('updated') && SPREADING_ACTIONS.includes(onUpdate) && hasExtra('updated');
}

/** Starts to watch. The function that it gives finds a reference along which more than our `own` changes happened. */
export async function watchCascades(
  database: Queryable,
  references: Reference[],
): Promise<(own: Changes) => Promise<Reference | undefined>> {
  const readings = new Map<Reference, Reading>();
  for (const reference of references.filter(maySpreadUnseen)) readings.set(reference, await read(database, reference));
  return async (own) => {
    for (const [reference, before] of readings) {
      if (hasSpread(reference, before, await read(database, reference), own)) return reference;
    }
    return undefined;
  };
}
