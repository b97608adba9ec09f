import { Failure } from '../common/failure.ts';
import { parseOrFail } from '../common/schema-issues.ts';
import type { FileOptions } from '../projects/action.ts';
import { fileOptionsSchema } from '../projects/action-schema.ts';

const NAMES = Object.keys(fileOptionsSchema.shape);

/** Picks out of a request's fields those that say how to read its file. They may come as text. */
export function fileOptionsOf(fields: Record<string, unknown>, columns?: object): FileOptions | undefined {
  const given: [string, unknown][] = [];
  for (const name of NAMES) {
    const value = (name === 'columns' ? columns : fields[name]) ?? '';
    if (value === '') continue;
    given.push([
      name,
      name === 'source_srid' && typeof value === 'string' ? Number(value.replace(/^EPSG:/i, '')) : value,
    ]);
  }
  if (given.length === 0) return undefined;
  return parseOrFail(
    fileOptionsSchema,
    Object.fromEntries(given),
    (message) => new Failure('invalid_request', message),
  );
}
