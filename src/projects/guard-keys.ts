// An unknown key is usually only a warning. But if it was meant to restrict an action, ignoring it leaves the action open.
import { distance } from 'fastest-levenshtein';
import { valueAt } from '../common/json.ts';
import { nearest } from '../common/nearest.ts';
import { keysAt } from '../common/schema-issues.ts';
import { actionSchema } from './action-schema.ts';
import type { JsonPath } from './source-file.ts';

/** The keys of an action that guard it, each with other spellings that people try (in bare letters). */
const ACTION_GUARDS: Record<string, RegExp> = {
  lizmap_user_groups: /^lizmap(users?)?groups?|^(users?|allowed)groups?$|^groups$/,
  lizmap_user: /^lizmap(user|login)|^(allowed)?users$/,
  confirm: /^confirm/,
};

/** The keys of import settings and of inputs that limit what a user may do. */
const INNER_GUARDS = ['rules', 'within_feature', 'approval_groups', 'minimum', 'maximum', 'enum', 'pattern'];

const bareLetters = (key: string): string => key.toLowerCase().replace(/[^a-z]/g, '');
const sortedLetters = (key: string): string => [...key].sort().join('');

/** Stricter than a suggestion, because an editor's scripts may have keys of their own, such as `config`. */
function actionGuardLike(key: string): string | undefined {
  const written = bareLetters(key);
  return Object.entries(ACTION_GUARDS).find(([guard, otherSpellings]) => {
    const meant = bareLetters(guard);
    const allowedEdits = meant.length < 10 ? 1 : 2;
    return (
      otherSpellings.test(written) ||
      distance(written, meant) <= allowedEdits ||
      sortedLetters(written) === sortedLetters(meant)
    );
  })?.[0];
}

/** The guard that the unknown key at `path` was probably meant to be, unless the action has that guard too. */
export function intendedGuard(action: Record<string, unknown>, path: JsonPath): string | undefined {
  const key = String(path.at(-1));
  const ownerPath = path.slice(0, -1);
  const suggested = nearest(key, keysAt(actionSchema, ownerPath));
  if (suggested && INNER_GUARDS.includes(suggested)) {
    return valueAt(action, [...ownerPath, suggested]) === undefined ? suggested : undefined;
  }
  const guard = actionGuardLike(key);
  return guard && action[guard] === undefined ? guard : undefined;
}
