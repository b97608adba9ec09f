// A column such as `interval day` drops the smaller units. Only the database reads durations, so it is asked.
import { select } from '../../database/sql.ts';
import { phrase } from '../../messages/phrase.ts';
import type { Plan } from '../plan/plan.ts';
import { subjectOf } from '../plan/slots.ts';
import { castSql } from '../stage/staged-rows.ts';
import { builtIn, cellLabel } from './checks.ts';
import type { RowTest } from './row-tests.ts';

export function roundedDurationTests({ slots }: Plan): RowTest[] {
  return slots.flatMap((slot): RowTest[] => {
    const { column } = slot;
    if (column?.baseType !== 'interval' || column.modifier < 0) return [];
    const reason = phrase('checks.roundedDuration', { type: column.castType });
    const test: RowTest = {
      check: builtIn('format', 'rounded', cellLabel(slot.header, reason), 'warning'),
      subject: subjectOf(slot),
      sql(rows) {
        const isKept = `${castSql(rows, slot, column.castType)} = ${castSql(rows, slot, 'interval')}`;
        return select({ columns: { ok: isKept } });
      },
    };
    return [test];
  });
}
