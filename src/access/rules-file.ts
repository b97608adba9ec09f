import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import picomatch from 'picomatch';
import type * as Yaml from 'yaml';
import { z } from 'zod';
import { Failure, messageOf } from '../common/failure.ts';
import { lazyLibrary } from '../common/lazy-library.ts';
import { parseOrFail } from '../common/schema-issues.ts';
import { commaList } from '../common/text.ts';
import { phrase, type Wording } from '../messages/phrase.ts';
import type { Identity } from './identity.ts';

const yaml = lazyLibrary<typeof Yaml>('yaml');

const RELOAD_MS = 1000;

const list = z
  .union([z.array(z.coerce.string()), z.string().transform(commaList)])
  .nullish()
  .transform((items) => items ?? []);
const ruleSchema = z.strictObject({ allow: list, deny: list, users: list, groups: list, maps: list });
const fileSchema = z.strictObject({
  allow: list,
  deny: list,
  policies: z.array(ruleSchema).nullish(),
  include_policies: list,
  autoreload: z.unknown().optional(),
  autoreload_check_time: z.unknown().optional(),
});

type Rule = z.infer<typeof ruleSchema>;

/** As in Python's fnmatch, a star also matches slashes and dots. */
export function matchesAny(globs: readonly string[], text: string): boolean {
  return globs.some(
    (glob) => glob === 'all' || picomatch.isMatch(text, glob, { bash: true, dot: true, nonegate: true }),
  );
}

function readYaml<T>(path: string, schema: z.ZodType<T>, blank: unknown): T {
  const fail = (explanation: Wording): Failure =>
    new Failure('invalid_settings', phrase('settings.invalidRulesFile', { path, explanation }));
  let content: unknown;
  try {
    content = yaml().parse(readFileSync(path, 'utf8'));
  } catch (error) {
    throw fail(messageOf(error));
  }
  return parseOrFail(schema, content ?? blank, fail);
}

function filesMatching(glob: string): string[] {
  const { base, isGlob } = picomatch.scan(glob);
  if (!isGlob) return [glob];
  const paths = readdirSync(base, { recursive: true }).map((name) => join(base, String(name)));
  return paths.filter((path) => picomatch.isMatch(path, glob));
}

function readRules(path: string): Rule[] {
  const { allow, deny, policies, include_policies } = readYaml(path, fileSchema, {});
  const included = include_policies.flatMap((glob) => filesMatching(resolve(dirname(path), glob)));
  return [
    { allow, deny, users: [], groups: [], maps: [] },
    ...(policies ?? []),
    ...included.flatMap((file) => readYaml(file, z.array(ruleSchema), [])),
  ];
}

/** Allow and deny rules on process ids, in the form of py-qgis-wps and of its Lizmap plug-in. */
export class RulesFile {
  readonly #path: string;
  #rules: Rule[];
  #readAt = Date.now();

  constructor(path: string) {
    this.#path = path;
    this.#rules = readRules(path);
  }

  /** Throws for as long as the file is broken. */
  permits({ login, groups, authenticated }: Identity, processId: string, map?: string): boolean {
    if (Date.now() - this.#readAt > RELOAD_MS) {
      this.#rules = readRules(this.#path);
      this.#readAt = Date.now();
    }
    const applying = this.#rules.filter((rule) => {
      const namesNobody = rule.users.length + rule.groups.length === 0;
      const isNamed =
        (authenticated && rule.users.includes(login)) || rule.groups.some((group) => groups.includes(group));
      const fitsMap =
        rule.maps.length === 0 ||
        (map !== undefined && [map, `${map}.qgs`].some((name) => matchesAny(rule.maps, name)));
      return (namesNobody || isNamed) && fitsMap;
    });
    return (
      applying.some(({ allow }) => matchesAny(allow, processId)) ||
      !applying.some(({ deny }) => matchesAny(deny, processId))
    );
  }
}
