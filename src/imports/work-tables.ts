// The temporary tables of one import. They end with its transaction.

/** The file's rows: `_line`, a column for each slot, and `_geom`. Its alias is `s`. */
export const STAGED = 'pg_temp.qgs_staged';
/** A row for each fault of each line. */
export const FINDINGS = 'pg_temp.qgs_findings';
/** The table's rows that the file's rows meet: `line`, the key as `k0`, `k1`, ..., and `changed`. */
export const MATCHES = 'pg_temp.qgs_matches';

/** Errors that one row's values can cause. A bad regular expression is not among them. */
export const ROW_ERROR = /^(21|22(?!01B)|23|38|44|P0|XX000)/;
