import { z } from 'zod';
import { commaList } from '../common/text.ts';
import { settingsSchema } from './schema.ts';

export type Tree = Record<string, unknown>;

export interface SettingKey {
  path: string[];
  kind: 'number' | 'boolean' | 'list' | 'table' | 'text';
  isPath: boolean;
  /** A path only when it looks like one; else a package's name. */
  isModule: boolean;
}

function unwrapped(schema: z.core.$ZodType): z.core.$ZodType {
  const { innerType } = schema._zod.def as { innerType?: z.core.$ZodType };
  return innerType ? unwrapped(innerType) : schema;
}

function keysOf(wrapped: z.core.$ZodType, path: string[]): SettingKey[] {
  const schema = unwrapped(wrapped);
  if (schema instanceof z.ZodObject) {
    return Object.entries(schema.shape).flatMap(([name, inner]) => keysOf(inner, [...path, name]));
  }
  const kinds: Record<string, SettingKey['kind']> = {
    number: 'number',
    boolean: 'boolean',
    array: 'list',
    record: 'table',
  };
  const meta = z.globalRegistry.get(schema instanceof z.ZodArray ? schema.element : schema);
  return [{ path, kind: kinds[schema._zod.def.type] ?? 'text', isPath: !!meta?.isPath, isModule: !!meta?.isModule }];
}

export const SETTING_KEYS = keysOf(settingsSchema, []);

export function setAt(tree: Tree, [name = '', ...rest]: string[], value: unknown): void {
  if (rest.length === 0) tree[name] = value;
  else {
    tree[name] ??= {};
    setAt(tree[name] as Tree, rest, value);
  }
}

/** A variable's or a flag's text as its key's type. What does not fit is left for the schema to refuse. */
export function fromText({ kind }: Pick<SettingKey, 'kind'>, text: string): unknown {
  if (kind === 'number') return /^\d+(\.\d+)?$/.test(text) ? Number(text) : text;
  if (kind === 'boolean' && /^(true|yes|on|1)$/i.test(text)) return true;
  if (kind === 'boolean' && /^(false|no|off|0)$/i.test(text)) return false;
  if (kind === 'list') return commaList(text);
  if (kind !== 'table') return text;
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}
