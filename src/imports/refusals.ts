import { quoted } from '../common/text.ts';
import type { Transaction } from '../database/database.ts';
import { literal } from '../database/sql.ts';
import { builtIn, type Check } from './checks.ts';
import { needsTrialCast } from './column-types.ts';
import type { Plan } from './plan.ts';
import { isRowError } from './row-tests.ts';
import type { Statements } from './statements.ts';
import { FINDINGS, MATCHES, ROW_ERROR, STAGED } from './work-tables.ts';

const REFUSALS = 'pg_temp.qgs_refusals';
const LINES_PER_BATCH = 256;

interface Refusal {
  state: string;
  constraint_name: string;
  column_name: string;
  columns: string[];
}

/** Whether the table may refuse a row that has passed our own checks. */
function mayRefuse(plan: Plan): boolean {
  const { table } = plan.input.target;
  return (
    table.hasGuards ||
    table.hasTriggers ||
    table.columns.some((column) =>
      plan.written.includes(column)
        ? table.rowKeys.includes(column) ||
          column.isDomain ||
          (needsTrialCast(column) && column !== table.geometry?.column)
        : column.isGenerated || (column.notNull && !column.hasDefault),
    )
  );
}

function trialWrites(statements: Statements, where: string): string[] {
  const rows = `SELECT * FROM ${STAGED} s WHERE ${statements.isInsertedSql} AND ${where}`;
  return [
    ...(statements.updates ? [statements.update(where)] : []),
    ...(statements.inserts ? [statements.insert(rows, { isTrial: true })] : []),
  ];
}

/** Writes batch by batch, and row by row where a batch fails, then takes it all back and keeps only the refusals. */
function search(statements: Statements): string {
  const writes = trialWrites(statements, 's._line BETWEEN qgs_first AND qgs_last')
    .map((sql) => `${sql};`)
    .join('\n');
  const onRowError = `EXCEPTION WHEN OTHERS THEN IF SQLSTATE !~ '${ROW_ERROR.source}' THEN RAISE; END IF;`;
  return `DO ${literal(`
    DECLARE qgs_first int; qgs_last int; qgs_refusal ${REFUSALS}; qgs_refusals ${REFUSALS}[] := '{}';
    BEGIN
      BEGIN
        SET CONSTRAINTS ALL IMMEDIATE;
        FOR qgs_first, qgs_last IN SELECT min(_line), max(_line) FROM ${STAGED} GROUP BY _line / ${LINES_PER_BATCH} ORDER BY 1 LOOP
          BEGIN
            ${writes}
          ${onRowError}
            FOR qgs_first IN SELECT _line FROM ${STAGED} WHERE _line BETWEEN qgs_first AND qgs_last ORDER BY 1 LOOP
              qgs_last := qgs_first;
              BEGIN
                ${writes}
              ${onRowError}
                GET STACKED DIAGNOSTICS qgs_refusal.state = RETURNED_SQLSTATE, qgs_refusal.message = MESSAGE_TEXT,
                  qgs_refusal.constraint_name = CONSTRAINT_NAME, qgs_refusal.column_name = COLUMN_NAME;
                qgs_refusal.line := qgs_first;
                qgs_refusals := array_append(qgs_refusals, qgs_refusal);
              END;
            END LOOP;
          END;
        END LOOP;
        RAISE SQLSTATE 'QG000';
      EXCEPTION WHEN SQLSTATE 'QG000' THEN
      END;
      INSERT INTO ${REFUSALS} SELECT * FROM unnest(qgs_refusals);
    END`)}`;
}

function checkOf({ state, constraint_name: name, column_name: column, columns }: Refusal): Check {
  const subject = columns.length > 0 ? quoted(columns) : 'The row';
  const [code, label] = ({
    '23502': ['not_null', `The table needs a value in "${column}"`],
    '23503': [name, `${subject} must refer to an existing row of another table (${name})`],
    '23505': [name, `${subject} must be unique, but another row has the same value (${name})`],
    '23514': [name || 'check', `${subject} breaks a check of the table (${name})`],
    '23P01': [name, `${subject} conflicts with another row (${name})`],
  }[state] ?? ['refused', 'The table refuses the row']) as [string, string];
  return builtIn('constraint', code, label);
}

/** Finds the rows that the table's constraints and triggers refuse, and flags each with the reason. */
export async function flagRefusals(transaction: Transaction, plan: Plan, statements: Statements): Promise<void> {
  await transaction.script(`
    CREATE TEMP TABLE ${REFUSALS} (line int4, state text, message text, constraint_name text, column_name text) ON COMMIT DROP;
    CREATE INDEX ON ${STAGED} (_line);
    CREATE INDEX ON ${FINDINGS} (line);
    ${plan.input.settings.import_type === 'insert' ? '' : `CREATE INDEX ON ${MATCHES} (line);`}`);
  await transaction.query(search(statements));
  const { rows } = await transaction.query<Refusal>(
    `SELECT *, ARRAY(
       SELECT attname::text FROM pg_attribute WHERE attrelid = $1 AND attnum IN (
         SELECT unnest(conkey) FROM pg_constraint WHERE conrelid = $1 AND conname::text = constraint_name
         UNION SELECT unnest(indkey::int2[]) FROM pg_index JOIN pg_class c ON c.oid = indexrelid
               WHERE indrelid = $1 AND c.relname::text = constraint_name) ORDER BY attnum) AS columns
     FROM (SELECT DISTINCT state, constraint_name, column_name FROM ${REFUSALS}) kinds`,
    [plan.input.target.table.oid ?? 0],
  );
  for (const refusal of rows) {
    const [slot] = [refusal.column_name, ...refusal.columns].flatMap((name) => plan.knownSlot(name) ?? []);
    const { id } = plan.faults.add(checkOf(refusal), slot?.subject);
    // What a trigger raises is its author's word to the user. Other messages may quote SQL or other people's rows.
    await transaction.query(
      `INSERT INTO ${FINDINGS} SELECT line, ${id}, CASE WHEN state = 'P0001' THEN left(message, 500) END FROM ${REFUSALS}
       WHERE state = $1 AND constraint_name = $2 AND column_name = $3`,
      [refusal.state, refusal.constraint_name, refusal.column_name],
    );
  }
}

/** Tries the write and takes it back, so that a report is complete without anything being written. */
export async function tryWriting(transaction: Transaction, plan: Plan, statements: Statements): Promise<void> {
  if (!mayRefuse(plan)) return;
  const write = async (): Promise<void> => {
    for (const sql of [...trialWrites(statements, 'true'), 'SET CONSTRAINTS ALL IMMEDIATE'])
      await transaction.query(sql);
  };
  try {
    await transaction.savepoint(write, { discard: true });
  } catch (error) {
    if (!isRowError(error)) throw error;
    await flagRefusals(transaction, plan, statements);
  }
}
