/** What the server says of an error. Its texts follow `lc_messages`: tell errors apart by the other fields. */
export interface SqlErrorFields {
  sqlState: string;
  detail?: string;
  hint?: string;
  /** Where the error lies in the statement, in characters (not UTF-16 units) from 1. */
  position?: number;
  /** The same for a statement that a function ran, which is `internalQuery`. */
  internalPosition?: number;
  internalQuery?: string;
  /** The functions that were running. Absent when the statement itself failed. */
  context?: string;
  schema?: string;
  table?: string;
  column?: string;
  dataType?: string;
  constraint?: string;
  /** The server's own C function that raised the error, such as `exec_stmt_raise`. */
  routine?: string;
}

/** An error as pg and PGlite both read it from the wire. */
interface WireError extends Omit<SqlErrorFields, 'sqlState' | 'position' | 'internalPosition' | 'context'> {
  code?: string;
  position?: string;
  internalPosition?: string;
  where?: string;
}

export function fieldsOf(error: WireError): SqlErrorFields {
  return {
    sqlState: error.code ?? 'XX000',
    detail: error.detail,
    hint: error.hint,
    position: Number(error.position) || undefined,
    internalPosition: Number(error.internalPosition) || undefined,
    internalQuery: error.internalQuery,
    context: error.where,
    schema: error.schema,
    table: error.table,
    column: error.column,
    dataType: error.dataType,
    constraint: error.constraint,
    routine: error.routine,
  };
}

/** An error that the server raised. Lost connections, time-outs, overload and cancels are `Failure`s instead. */
export class SqlError extends Error implements SqlErrorFields {
  declare readonly sqlState: string;
  declare readonly detail?: string;
  declare readonly hint?: string;
  declare readonly position?: number;
  declare readonly internalPosition?: number;
  declare readonly internalQuery?: string;
  declare readonly context?: string;
  declare readonly schema?: string;
  declare readonly table?: string;
  declare readonly column?: string;
  declare readonly dataType?: string;
  declare readonly constraint?: string;
  declare readonly routine?: string;

  constructor(message: string, fields: SqlErrorFields) {
    super(message);
    Object.assign(this, fields);
    this.name = 'SqlError';
  }
}
