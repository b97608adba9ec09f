import type { z } from 'zod';
import type { Phrase } from '../messages/phrase.ts';
import type {
  actionSchema,
  callbackSchema,
  fileOptionsSchema,
  importSchema,
  inputSchema,
  ruleSchema,
} from './action-schema.ts';
import type { JsonPath } from './source-file.ts';

export type Callback = z.infer<typeof callbackSchema>;
export type InputDefinition = z.infer<typeof inputSchema>;
export type AnyRule = z.infer<typeof ruleSchema>;
/** A rule in SQL. */
export type Rule = AnyRule & { condition: string };
export type ExpressionRule = AnyRule & { expression: string };
export type FileOptions = z.infer<typeof fileOptionsSchema>;
/** As the action file gives them. Without `target_fields`, the module's tables supply what is left out. */
export type ImportSettings = z.infer<typeof importSchema>;
export type Scope = Action['scope'];

export interface Action extends Omit<z.infer<typeof actionSchema>, 'function' | 'import'> {
  title: string;
  /** The title as a phrase, for an action of ours. An editor's own title is never translated. */
  ownTitle?: Phrase;
  function?: { schema: string; name: string };
  /** Shared settings are already looked up. */
  import?: ImportSettings;
  /** Keys that we do not know, kept for the editor's scripts. */
  extra: Record<string, unknown>;
  /** Where the action, and its import settings, stand in the action file. Absent for the module's actions. */
  path?: JsonPath;
  importPath?: JsonPath;
}

/** The keys of the parameter object that no option or input may set. */
export const BUILT_IN_PARAMETERS: readonly string[] = [
  'lizmap_repository',
  'lizmap_project',
  'action_name',
  'action_scope',
  'layer_name',
  'layer_schema',
  'layer_table',
  'feature_id',
  'map_center',
  'map_extent',
  'wkt',
  'user_login',
  'import_id',
];

/** Besides the built-in parameters, the inputs that every action has as a process. */
export const RESERVED_INPUTS: readonly string[] = [...BUILT_IN_PARAMETERS, 'layer', 'feature', 'file'];
