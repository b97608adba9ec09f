import { Failure } from '../common/failure.ts';
import { parseOrFail } from '../common/schema-issues.ts';
import { commaList } from '../common/text.ts';
import type { FileOptions } from '../projects/action.ts';
import { fileOptionsSchema } from '../projects/action-schema.ts';

const NAMES = Object.keys(fileOptionsSchema.shape);

/** A list comes as itself, as its JSON text, or with commas between its items. */
function listOf(value: unknown): unknown[] {
  if (Array.isArray(value)) return value;
  if (typeof value !== 'string') return [value];
  try {
    return value.startsWith('[') ? JSON.parse(value) : commaList(value);
  } catch {
    return commaList(value);
  }
}

/** A form and a command line give only texts. */
function typed(name: string, value: unknown): unknown {
  if (name === 'source_srid' && typeof value === 'string') return Number(value.replace(/^EPSG:/i, ''));
  if (name === 'skip_lines') return listOf(value).map(Number);
  if (name === 'missing_values') return listOf(value).map((item) => (typeof item === 'number' ? String(item) : item));
  return name === 'accept' ? listOf(value) : value;
}

/** Picks out of a request's fields those that say how to read its file. */
export function fileOptionsOf(fields: Record<string, unknown>, columns?: object): FileOptions | undefined {
  const given: [string, unknown][] = [];
  for (const name of NAMES) {
    const value = (name === 'columns' ? columns : fields[name]) ?? '';
    if (value !== '') given.push([name, typed(name, value)]);
  }
  if (given.length === 0) return undefined;
  return parseOrFail(
    fileOptionsSchema,
    Object.fromEntries(given),
    (message) => new Failure('invalid_request', message),
  );
}
