import { quoted } from '../common/text.ts';
import type { Transaction } from '../database/database.ts';
import type { Column } from '../layers/table.ts';
import { builtIn, type Check, type Subject } from './checks.ts';
import { isKeyReadableSql, matchSubject, staged } from './matching.ts';
import type { Plan } from './plan.ts';
import { FINDINGS, STAGED } from './work-tables.ts';

/** A geometry has no 64-bit hash, and its bytes are equal exactly when it is. */
const hashable = (plan: Plan, column: Column): string =>
  column === plan.input.settings.geometry?.column ? 'ST_AsEWKB(s._geom)' : staged(plan, column);

async function flagRepeated(
  transaction: Transaction,
  plan: Plan,
  check: Check,
  subject: Subject,
  keys: string[],
  where: string,
): Promise<void> {
  const from = `FROM ${STAGED} s WHERE ${where}`;
  // Sorting hashes is several times faster than grouping the keys, and nearly always shows that all differ.
  const { rowCount } = await transaction.query(
    `SELECT ${from} HAVING count(*) > count(DISTINCT hash_record_extended(ROW(${keys}), 1))`,
  );
  if (rowCount === 0) return;
  await transaction.query(
    `INSERT INTO ${FINDINGS}
     SELECT line, ${plan.faults.add(check, subject).id}, 'The same as on line ' || CASE line WHEN first THEN last ELSE first END
     FROM (SELECT s._line AS line, min(s._line) OVER same AS first, max(s._line) OVER same AS last
           ${from} WINDOW same AS (PARTITION BY ${keys})) repeats
     WHERE first <> last`,
  );
}

/** Flags every row that shares its id or its key with another, since nothing says which of them is right. */
export async function flagRepeats(
  transaction: Transaction,
  plan: Plan,
  mayRepeat: { id: boolean; key: boolean },
): Promise<void> {
  const { idSlot } = plan;
  const { matchColumns, import_type, duplicate_check_fields } = plan.input.settings;
  if (idSlot && mayRepeat.id) {
    const id = idSlot.column ? staged(plan, idSlot.column) : idSlot.textSql;
    const check = builtIn('structure', 'repeated_id', `"${idSlot.header}" must differ in every row`);
    await flagRepeated(transaction, plan, check, idSlot.subject, [id], `${id} IS NOT NULL`);
  }
  // Rows with the same key then have the same id, or none, and have been flagged for it.
  if (idSlot && plan.matchSlots.includes(idSlot)) return;
  const keys = matchColumns
    .filter((column) => column !== plan.input.settings.parent)
    .map((column) => hashable(plan, column));
  if (keys.length === 0 || !mayRepeat.key) return;
  // Two equal observations may both be real, unless the editor has said what makes a row unique.
  const check =
    duplicate_check_fields?.length || import_type !== 'insert'
      ? builtIn(
          'structure',
          'repeated_key',
          `Several rows have the same ${quoted(matchColumns.map(({ name }) => name))}`,
        )
      : builtIn('structure', 'repeated_row', 'Several rows are the same in every imported column', 'warning');
  await flagRepeated(transaction, plan, check, matchSubject(plan), keys, isKeyReadableSql(plan));
}
