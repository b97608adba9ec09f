// The sheet of a template that states the rules in words.

import { isGeographic } from '../common/crs.ts';
import { constraintLabel, constraintSeverity } from '../imports/form/constraint-labels.ts';
import { cellTypeOf } from '../imports/plan/cell-types.ts';
import { notNullColumn } from '../imports/rules/condition-text.ts';
import type { ImportField } from '../imports/settings/fields.ts';
import type { ResolvedSettings } from '../imports/settings/resolve.ts';
import type { Column } from '../layers/table.ts';
import type { Reader } from '../messages/language.ts';
import { type Phrase, phrase, sentences, type Wording } from '../messages/phrase.ts';
import { render } from '../messages/render.ts';
import { columnLetters } from '../tabular/xlsx/write/markup.ts';
import type { Guide } from '../tabular/xlsx/write/workbook.ts';
import type { FieldSource } from './fields.ts';

export interface GuideColumn {
  readonly name: string;
  readonly header: string;
  readonly field?: ImportField;
  readonly isCoordinate?: boolean;
  /** The field takes labels: from its drop-down list, from one that is too long for that, or several at once. */
  readonly list?: 'short' | 'long' | 'several';
}

type Row = [subject: Wording, text: Wording];

function typeSentence(column: Column): Phrase | undefined {
  const { type, members } = cellTypeOf(column);
  const hasLength = ['varchar', 'bpchar'].includes(column.baseType) && column.modifier >= 4;
  if (members) return phrase(`guide.type.${members.of}`);
  if (hasLength) return phrase('guide.type.shortText', { count: column.modifier - 4 });
  if (type === 'timetz') return phrase('guide.type.time');
  if (type === 'timestamptz') return phrase('guide.type.timestamp');
  if (type === 'wkt' || type === 'longitude' || type === 'latitude') return undefined;
  return phrase(`guide.type.${type}`);
}

function presenceSentence({ settings, target }: FieldSource, { name, field }: GuideColumn): Phrase {
  const isRuled = settings.rules.some((rule) => rule.severity === 'error' && notNullColumn(rule.condition) === name);
  if (isRuled || name === settings.unique_id_field) return phrase('guide.required');
  if (!field) return phrase('guide.optional');
  const { column, constraints } = field;
  const isEnforced = settings.form === 'enforce';
  if (field.default || (column.hasDefault && (isEnforced || column.notNull))) return phrase('guide.hasDefault');
  const notNull = constraints.find(({ kind }) => kind === 'notNull');
  if (column.notNull && !target.table.hasTriggers) return phrase('guide.required');
  if (notNull) return phrase(constraintSeverity(settings, notNull) === 'error' ? 'guide.required' : 'guide.expected');
  return phrase('guide.optional');
}

function coordinateSentences(
  { geometry, geometry_required, source_srid = 4326 }: ResolvedSettings,
  name: string,
): Wording {
  const presence = phrase(geometry_required && name !== 'z' ? 'guide.required' : 'guide.optional');
  if (name === 'z') return sentences(presence, phrase('guide.z'));
  if (name === 'wkt')
    return sentences(presence, phrase('guide.wkt', { type: geometry?.type ?? '', srid: source_srid }));
  if (name === 'latlon' || name === 'lonlat') return sentences(presence, phrase(`guide.${name}`));
  const axis = name === 'longitude' ? 'X' : 'Y';
  const isInDegrees = isGeographic(source_srid);
  return sentences(presence, phrase(isInDegrees ? 'guide.degrees' : 'guide.projected', { axis, srid: source_srid }));
}

function columnSentences(source: FieldSource, column: GuideColumn): Wording {
  const { name, field, list } = column;
  if (column.isCoordinate) return coordinateSentences(source.settings, name);
  const kind = list ? phrase(`guide.list.${list}`) : field && typeSentence(field.column);
  return sentences(presenceSentence(source, column), kind);
}

function generalRows({ settings, target }: FieldSource, columns: readonly GuideColumn[]): Row[] {
  const { importType, matchColumns, missingPolicy, import_type: typeName = 'insert' } = settings;
  const keys = matchColumns.map(({ name }) => columns.find((column) => column.name === name)?.header ?? name);
  const effect = sentences(
    phrase(`guide.effect.${typeName}`, { layer: target.layer.title }),
    importType.changesRows && phrase('guide.matchedBy', { columns: keys.join(', ') }),
    missingPolicy && missingPolicy.kind !== 'report' && phrase(`guide.missing.${missingPolicy.kind}`),
    settings.within_feature && phrase('guide.withinFeature'),
  );
  return [
    [phrase('guide.filling'), phrase('guide.howToFill')],
    [phrase('guide.importing'), effect],
  ];
}

function ruleRow(severity: 'error' | 'warning', text: Wording): Row {
  return [phrase(severity === 'error' ? 'guide.blocks' : 'guide.warns'), text];
}

/** The form's constraints, then the action's rules. Whether a cell may be empty is said with its column. */
function ruleRows(settings: ResolvedSettings): Row[] {
  const ofForm = settings.described
    .filter(({ inFile }) => inFile)
    .flatMap((field) =>
      field.constraints
        .filter(({ kind }) => kind !== 'notNull')
        .map((constraint) => ruleRow(constraintSeverity(settings, constraint), constraintLabel(field, constraint))),
    );
  const ofAction = [...settings.rules, ...settings.expressions.rules.map(({ rule }) => rule)].map(
    ({ severity, code, label, description }) =>
      ruleRow(severity, [label || code, description].filter(Boolean).join('\n')),
  );
  return [...ofForm, ...ofAction];
}

export function guideOf(source: FieldSource, columns: readonly GuideColumn[], reader: Reader): Guide {
  const columnRows = columns.map(
    (column, at): Row => [
      phrase('guide.column', { letters: columnLetters(at), header: column.header }),
      columnSentences(source, column),
    ],
  );
  const sections = [
    { title: phrase('guide.general'), rows: generalRows(source, columns) },
    { title: phrase('guide.columns'), rows: columnRows },
    { title: phrase('guide.furtherRules'), rows: ruleRows(source.settings) },
  ];
  return {
    name: render(phrase('guide.name'), reader),
    sections: sections
      .filter(({ rows }) => rows.length > 0)
      .map(({ title, rows }) => ({
        title: render(title, reader),
        rows: rows.map(([subject, text]) => [render(subject, reader), render(text, reader)]),
      })),
  };
}
