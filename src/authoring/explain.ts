// An import's contract in words: where each field comes from, what it must satisfy, and what fills it.

import { operator } from '../access/identity.ts';
import type { Engine } from '../actions/engine.ts';
import { openTarget } from '../actions/import-target.ts';
import { quotedList } from '../common/citing.ts';
import { constraintLabel, constraintSeverity } from '../imports/form/constraint-labels.ts';
import { mentionsIn } from '../imports/rules/condition-text.ts';
import type { ImportField } from '../imports/settings/fields.ts';
import type { ResolvedSettings } from '../imports/settings/resolve.ts';
import { findLayer, type LayerData } from '../layers/layer-data.ts';
import { lookupsOf } from '../lookups/find-lookups.ts';
import { type Lookup, labelOf } from '../lookups/lookup.ts';
import { phrase, sentences, type Wording } from '../messages/phrase.ts';
import type { Action, AnyRule } from '../projects/action.ts';
import type { Project } from '../projects/project.ts';

const ENTRIES_SHOWN = 8;

const indented = (text: Wording): Wording => phrase('cli.indented', { text });
const withSeverity = (severity: 'error' | 'warning', text: Wording): Wording => phrase(`cli.${severity}`, { text });

function sourceOf({ column, inFile, computed }: ImportField, { parent, expressions }: ResolvedSettings): Wording {
  if (column === parent) return phrase('explain.fromFeature');
  if (computed !== undefined) return phrase('explain.computed', { expression: computed });
  if (inFile) return phrase(`explain.${inFile}`);
  const isFilled = column.isGenerated || column.hasDefault || expressions.defaults.has(column.name);
  return phrase(isFilled ? 'explain.filled' : 'explain.notImported');
}

function listLines(lookup: Lookup | undefined): Wording[] {
  if (!lookup) return [];
  const { list, source, allowsSeveral, gaps } = lookup;
  const notApplied = gaps.map((reason) => phrase('explain.notApplied', { reason }));
  if (!list) return notApplied;
  const labels = list.kind === 'fixed' ? list.entries.map(labelOf) : [];
  const shown: Wording[] = quotedList(labels.slice(0, ENTRIES_SHOWN));
  if (labels.length > ENTRIES_SHOWN) shown.push('…');
  const text = sentences(
    source,
    labels.length > 0 && phrase('explain.labels', { labels: shown }),
    allowsSeveral && phrase('explain.several'),
  );
  return [phrase('explain.list', { text }), ...notApplied];
}

function defaultLines(
  { name, column, default: ofForm }: ImportField,
  { expressions, importType }: ResolvedSettings,
): Wording[] {
  if (ofForm && expressions.defaults.has(name)) {
    const key = ofForm.appliesOnUpdate && importType.changesRows ? 'explain.defaultOnUpdate' : 'explain.default';
    return [phrase(key, { expression: ofForm.expression.trim() })];
  }
  const isOwn = column.defaultSql && !column.isSerial && !column.isGenerated;
  return isOwn ? [phrase('explain.columnDefault', { expression: column.defaultSql as string })] : [];
}

function constraintLines(field: ImportField, settings: ResolvedSettings): Wording[] {
  const isMadeByTable = !field.inFile && field.column.hasDefault;
  return field.constraints.flatMap((constraint) => {
    const { kind } = constraint;
    const isTold = kind === 'expression' ? settings.expressions.constraints.has(field.name) : !isMadeByTable;
    const label =
      kind === 'unique' || kind === 'notNull' ? phrase(`explain.${kind}`) : constraintLabel(field, constraint);
    return isTold ? withSeverity(constraintSeverity(settings, constraint), label) : [];
  });
}

function ruleLine({ severity, label, code, condition, expression }: AnyRule): Wording {
  return withSeverity(
    severity,
    phrase('explain.rule', { label: label || code, condition: condition ?? expression ?? '' }),
  );
}

/** Each of the action's rules, with the names that it reads. */
function rulesOf({ rules, expressions }: ResolvedSettings): { rule: AnyRule; names: readonly string[] }[] {
  return [
    ...rules.map((rule) => ({ rule, names: mentionsIn(rule.condition, !!rule.join_table).map(({ name }) => name) })),
    ...expressions.rules.map(({ rule, expression }) => ({ rule, names: expression.fields })),
  ];
}

function fieldLines(field: ImportField, settings: ResolvedSettings, lookup: Lookup | undefined): Wording[] {
  const { name, title } = field;
  const { expressions } = settings;
  const details = [
    ...listLines(lookup),
    ...constraintLines(field, settings),
    ...rulesOf(settings).flatMap(({ rule, names }) => (names.includes(name) ? ruleLine(rule) : [])),
    ...defaultLines(field, settings),
    ...expressions.leftOut.flatMap((part) =>
      part.field === name ? phrase('explain.notApplied', { reason: part.message }) : [],
    ),
  ];
  const heading = phrase('explain.field', {
    name: title === name ? name : `${title} (${name})`,
    source: sourceOf(field, settings),
  });
  return [heading, ...details.map(indented)];
}

async function targetLines(action: Action, target: LayerData, settings: ResolvedSettings): Promise<Wording[]> {
  const { described, fields, form } = settings;
  const lookups = await lookupsOf(
    target,
    settings,
    fields.map(({ name }) => name),
  );
  const otherRules = rulesOf(settings).filter(({ names }) => !described.some(({ name }) => names.includes(name)));
  const lines = [
    ...described.flatMap((field) => fieldLines(field, settings, lookups.get(field.name))),
    ...otherRules.map(({ rule }) => ruleLine(rule)),
  ];
  const heading = phrase('explain.heading', { action: action.name, layer: target.layer.title });
  return [sentences(heading, phrase(`explain.form.${form}`)), ...lines.map(indented)];
}

/** For an import or a validation, on each layer that it may be about. */
export async function explainAction(engine: Engine, project: Project, action: Action): Promise<Wording[]> {
  const clickedIds = action.scope === 'project' ? [undefined] : action.layers;
  const lines: Wording[] = [];
  for (const id of clickedIds) {
    const layer = id === undefined ? undefined : findLayer(project, id);
    const { target, settings } = await openTarget(engine, { project, action, layer }, false, { caller: operator() });
    lines.push('', ...(await targetLines(action, target, settings)));
  }
  return lines;
}
