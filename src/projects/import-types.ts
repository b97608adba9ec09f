export interface ImportType {
  /** A row of the file that the table lacks is added. Otherwise it is an error. */
  readonly addsRows: boolean;
  /** A row of the file that the table has changes the stored one. Otherwise it is a duplicate. */
  readonly changesRows: boolean;
  /** The setting that says on which columns a row of the file meets a row of the table. */
  readonly matchesOn: 'duplicate_check_fields' | 'unique_id_field';
  readonly grants: readonly string[];
}

/** What each `import_type` does. */
export const IMPORT_TYPES = {
  insert: { addsRows: true, changesRows: false, matchesOn: 'duplicate_check_fields', grants: ['INSERT'] },
  update: { addsRows: false, changesRows: true, matchesOn: 'unique_id_field', grants: ['UPDATE'] },
  upsert: { addsRows: true, changesRows: true, matchesOn: 'duplicate_check_fields', grants: ['INSERT', 'UPDATE'] },
} as const satisfies Record<string, ImportType>;
