// The text in an export's column `row_version`.

/** The second is used when a field has the first as its name. */
export const VERSION_HEADERS = ['row_version', 'qgs_row_version'];

/** Each part is a short hash in hex. */
export interface RowVersion {
  /** Of the row as the table held it. */
  stored: string;
  /** Of the cells as they were handed out. */
  cells: string;
  /** Of those cells by which the row is found in the table. */
  key: string;
  /** The sum of `stored` over all exported rows. Only where the import changes the rows that a file lacks. */
  whole?: string;
}

export const HASH_LENGTH = 12;
export const KEY_HASH_LENGTH = 8;

const HASH = `([\\da-f]{${HASH_LENGTH}})`;
const FORM = new RegExp(`^v${HASH}-${HASH}-([\\da-f]{${KEY_HASH_LENGTH}})(?:-${HASH})?$`);

export function isVersionHeader(header: string | null): boolean {
  return VERSION_HEADERS.includes(header ?? '');
}

/** It starts with a letter, so that no spreadsheet takes it for a number. */
export function versionText({ stored, cells, key }: RowVersion): string {
  return `v${stored}-${cells}-${key}`;
}

export function withWhole(version: string, whole: string): string {
  return `${version}-${whole}`;
}

export function parseVersion(text: string): RowVersion | undefined {
  const [, stored, cells = '', key = '', whole] = FORM.exec(text) ?? [];
  return stored ? { stored, cells, key, whole } : undefined;
}
