// Which columns of an import get a value that is not simply their cell, and in which order.

import type { Column } from '../../layers/table.ts';
import type { Plan } from '../plan/plan.ts';
import { isOwnValue } from '../settings/columns.ts';
import type { ResolvedSettings } from '../settings/resolve.ts';
import type { StagedRows } from '../stage/staged-rows.ts';
import type { Expression } from './expressions.ts';
import { filterColumns } from './layer-filter.ts';
import { columnsNamed, columnsRead, isStaged } from './row-values.ts';

/** How one column is completed. */
export interface Fill {
  readonly column: Column;
  /** Its entry in `computed_fields`, or the form's default. */
  readonly expression?: Expression;
  readonly isComputed: boolean;
  /** Rows are matched on it, so it is computed for all of them, before that. */
  readonly isComputedKey: boolean;
  /** The expression also replaces the value of a row that is updated. */
  readonly appliesOnUpdate: boolean;
  /** The column's own default, for a new row that has no other value. */
  readonly columnDefault?: string;
}

/** A serial is left to its sequence, from which a validation must draw nothing. */
function columnDefaultOf({ form }: ResolvedSettings, column: Column, isInFile: boolean): string | undefined {
  const isTaken = !isInFile || form === 'enforce' || column.notNull;
  return isTaken && !column.isSerial && isOwnValue(column) ? column.defaultSql : undefined;
}

function fillOf(settings: ResolvedSettings, column: Column, isInFile: boolean): Fill {
  const { computed, defaults } = settings.expressions;
  const { addsRows, changesRows } = settings.importType;
  const isComputed = computed.has(column.name);
  const formDefault = defaults.has(column.name)
    ? settings.described.find((field) => field.column === column)?.default
    : undefined;
  const isKey = settings.matchColumns.includes(column);
  const appliesOnUpdate = changesRows && !isKey && (isComputed || !!formDefault?.appliesOnUpdate);
  return {
    column,
    expression: addsRows || appliesOnUpdate ? (computed.get(column.name) ?? defaults.get(column.name)) : undefined,
    isComputed,
    isComputedKey: isComputed && isKey,
    appliesOnUpdate,
    columnDefault: addsRows ? columnDefaultOf(settings, column, isInFile) : undefined,
  };
}

/** An empty cell of this column may still become a value. */
export function mayBeFilled(settings: ResolvedSettings, column: Column): boolean {
  const { expression, columnDefault } = fillOf(settings, column, true);
  return !!expression || !!columnDefault;
}

/** An update gives this column a value of its own, so its cell is not compared with the stored one. */
export function isSetOnUpdate(settings: ResolvedSettings, column: Column): boolean {
  return column !== settings.parent && fillOf(settings, column, true).appliesOnUpdate;
}

/** The columns that the form's constraints and the rules with an expression look at. */
export function testedColumns(settings: ResolvedSettings, plan: Pick<Plan, 'target'>): Column[] {
  const { constraints, rules } = settings.expressions;
  const expressions = [...constraints.values(), ...rules.map(({ expression }) => expression)];
  const constrained = settings.described.filter((field) => field.constraints.length > 0).map(({ column }) => column);
  return [...new Set([...constrained, ...expressions.flatMap((expression) => columnsRead(plan, expression))])];
}

export function keyFills(plan: Plan): Fill[] {
  const fills = plan.settings.matchColumns.map((column) => fillOf(plan.settings, column, isStaged(plan, column)));
  return fills.filter(({ isComputedKey }) => isComputedKey).map((fill) => ({ ...fill, columnDefault: undefined }));
}

/** The fills that these rows still need, and the columns outside the file that something reads. */
export function planFills(rows: StagedRows, alsoRead: readonly Column[]): { fills: Fill[]; unstaged: Column[] } {
  const { plan } = rows;
  const { settings } = plan;
  const candidates = columnsNamed(
    plan,
    settings.described.map(({ name }) => name),
  )
    .filter((column) => column !== settings.parent && !rows.completed?.has(column))
    .map((column) => fillOf(settings, column, isStaged(plan, column)));
  const hasGaps = ({ column }: Fill): boolean =>
    !isStaged(plan, column) || rows.slotsWithNulls.has(plan.slotsByName.get(column.name)?.id ?? -1);
  const byExpression = candidates.filter(
    (fill) => fill.expression && (fill.isComputed || fill.appliesOnUpdate || hasGaps(fill)),
  );
  const read = [
    ...alsoRead,
    ...filterColumns(plan),
    ...byExpression.flatMap(({ expression }) => columnsRead(plan, expression as Expression)),
  ];
  // The table itself gives its default to a column that is not written, which is enough unless something reads it.
  const needsColumnDefault = (fill: Fill): boolean =>
    !!fill.columnDefault && hasGaps(fill) && (isStaged(plan, fill.column) || read.includes(fill.column));
  const fills = candidates.filter((fill) => byExpression.includes(fill) || needsColumnDefault(fill));
  const unstaged = [...new Set([...read, ...fills.map(({ column }) => column)])].filter(
    (column) => !isStaged(plan, column) && !rows.completed?.has(column),
  );
  return { fills, unstaged };
}

/** Each round reads only what the rounds before it have filled. Fields that read each other go one at a time. */
export function inRounds(fills: readonly Fill[]): Fill[][] {
  const rounds: Fill[][] = [];
  let waiting = [...fills];
  while (waiting.length > 0) {
    const waitsFor = (fill: Fill, other: Fill): boolean =>
      other !== fill && !!fill.expression?.fields.includes(other.column.name);
    const ready = waiting.filter((fill) => !waiting.some((other) => waitsFor(fill, other)));
    const round = ready.length > 0 ? ready : waiting.slice(0, 1);
    rounds.push(round);
    waiting = waiting.filter((fill) => !round.includes(fill));
  }
  return rounds;
}
