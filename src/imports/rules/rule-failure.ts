import { Failure } from '../../common/failure.ts';
import type { SqlError } from '../../database/database.ts';
import { phrase } from '../../messages/phrase.ts';
import type { Rule } from '../../projects/action.ts';

/** A rule that cannot run. It never counts as passed. */
export class RuleFailure extends Failure {
  /** The column that the rule uses and the file lacks, if that is the cause. */
  readonly missingColumn?: string;
  readonly sqlError: SqlError;

  constructor({ code, label }: Rule, sqlError: SqlError, missingColumn?: string) {
    const rule = label ? phrase('imports.labelledRule', { code, label }) : phrase('common.quoted', { value: code });
    const detail = missingColumn
      ? phrase('imports.ruleColumnMissing', { rule, column: missingColumn })
      : phrase('imports.ruleFailed', { rule });
    super(missingColumn ? 'rule_column_missing' : 'rule_failed', detail, { cause: sqlError });
    this.missingColumn = missingColumn;
    this.sqlError = sqlError;
  }
}
