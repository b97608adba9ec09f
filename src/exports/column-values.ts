// How each type of column is given out.
import { columnOf } from '../database/sql.ts';
import { cellTypeOf } from '../imports/plan/cell-types.ts';
import { FEATURE } from '../layers/layer-data.ts';
import type { Column } from '../layers/table.ts';
import type { OutputType } from '../tabular/export/output.ts';

/** A time with a zone is a text, since neither a spreadsheet nor JSON has a type for it. */
export function outputTypeOf(column: Column): OutputType {
  const { type } = cellTypeOf(column);
  if (type === 'number') return column.baseType.startsWith('float') ? 'float' : 'decimal';
  return type === 'integer' || type === 'boolean' || type === 'date' || type === 'timestamp' ? type : 'text';
}

/** The value of the row `FEATURE`, as a text that an import reads. */
export function valueTextSql(column: Column): string {
  const value = columnOf(FEATURE, column);
  const { members } = cellTypeOf(column);
  if (column.baseType === 'money') return `${value}::numeric::text`;
  // In JSON the decimal sign is a point, whatever the file's own is.
  if (members?.of === 'array' && members.type === 'number') {
    return `to_json(${column.members?.baseType === 'money' ? `${value}::numeric[]` : value})::text`;
  }
  if (column.baseType !== 'timestamptz') return `${value}::text`;
  // Before standard time, a zone's offset has seconds, which few programs read.
  const hasOddOffset = `extract(timezone FROM ${value})::int % 60 <> 0`;
  const iso = (time: string): string => `(to_json(${time}) #>> '{}')`;
  const inUtc = `${iso(`${value} AT TIME ZONE 'UTC'`)} || '+00:00'`;
  return `CASE WHEN ${hasOddOffset} THEN ${inUtc} ELSE ${iso(value)} END`;
}
