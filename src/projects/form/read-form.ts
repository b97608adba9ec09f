import { all, first, textAt, type XmlElement } from '../../common/xml.ts';
import type { FormField, LayerForm, Measurement, Relation, Strength } from './form.ts';
import { customProperty, projectProperty } from './options.ts';
import { readWidget } from './widgets.ts';

type Attributes = XmlElement['attributes'];

const CONSTRAINT_BITS = { notnull: 1, unique: 2, exp: 4 };

/** What one of the layer's lists says of a field. */
function entryOf(layer: XmlElement, path: string, name: string): XmlElement | undefined {
  return all(layer, path).find(({ attributes }) => (attributes.field ?? attributes.name) === name);
}

function strengthOf(constraint: Attributes, kind: keyof typeof CONSTRAINT_BITS): Strength | undefined {
  if ((Number(constraint.constraints) & CONSTRAINT_BITS[kind]) === 0) return undefined;
  return constraint[`${kind}_strength`] === '2' ? 'soft' : 'hard';
}

function readField(layer: XmlElement, name: string, isOnForm: boolean): FormField {
  const attributesIn = (path: string): Attributes => entryOf(layer, path, name)?.attributes ?? {};
  const constraints = attributesIn('constraints/constraint');
  const { exp, desc } = attributesIn('constraintExpressions/constraint');
  const { expression, applyOnUpdate } = attributesIn('defaults/default');
  const strength = strengthOf(constraints, 'exp') ?? 'hard';
  return {
    name,
    alias: attributesIn('aliases/alias').name || undefined,
    widget: readWidget(first(entryOf(layer, 'fieldConfiguration/field', name), 'editWidget')),
    isEditable: attributesIn('editable/field').editable !== '0',
    isOnForm,
    notNull: strengthOf(constraints, 'notnull'),
    unique: strengthOf(constraints, 'unique'),
    constraint: exp?.trim() ? { expression: exp, description: desc || undefined, strength } : undefined,
    default: expression?.trim() ? { expression, appliesOnUpdate: applyOnUpdate === '1' } : undefined,
  };
}

/** The fields of a form made by drag and drop, through all its tabs and groups. */
function placedFields(container: XmlElement | undefined): string[] {
  return (container?.children ?? []).flatMap((child) =>
    child.name === 'attributeEditorField' ? [child.attributes.name ?? ''] : placedFields(child),
  );
}

function variablesOf(names: string[], values: string[]): Record<string, string> {
  return Object.fromEntries(names.map((name, at) => [name, values[at] ?? '']));
}

export function readForm(layer: XmlElement): LayerForm {
  const listed = [
    ...all(layer, 'fieldConfiguration/field').map(({ attributes }) => attributes.name ?? ''),
    ...['aliases/alias', 'defaults/default', 'constraints/constraint', 'constraintExpressions/constraint']
      .flatMap((path) => all(layer, path))
      .map(({ attributes }) => attributes.field ?? ''),
  ];
  const isDesigned = textAt(layer, 'editorlayout') === 'tablayout';
  const onForm = isDesigned ? placedFields(first(layer, 'attributeEditorForm')) : listed;
  const names = [...new Set([...onForm, ...listed])].filter(Boolean);
  return {
    fields: names.map((name) => readField(layer, name, onForm.includes(name))),
    previewExpression: textAt(layer, 'previewExpression') || undefined,
    isReadOnly: layer.attributes.readOnly === '1',
    variables: variablesOf(customProperty(layer, 'variableNames'), customProperty(layer, 'variableValues')),
  };
}

export function readRelations(root: XmlElement): Relation[] {
  return all(root, 'relations/relation').map((relation) => {
    const { id = '', name = '', referencingLayer = '', referencedLayer = '' } = relation.attributes;
    const fields = all(relation, 'fieldRef').map(({ attributes }) => ({
      child: attributes.referencingField ?? '',
      parent: attributes.referencedField ?? '',
    }));
    return { id, name, childLayerId: referencingLayer, parentLayerId: referencedLayer, fields };
  });
}

export function readVariables(root: XmlElement): Record<string, string> {
  const listAt = (path: string): string[] => all(projectProperty(root, path), 'value').map(({ text }) => text);
  return variablesOf(listAt('Variables/variableNames'), listAt('Variables/variableValues'));
}

export function readMeasurement(root: XmlElement): Measurement {
  const setting = (path: string): string | undefined => {
    const text = projectProperty(root, path)?.text.trim();
    return !text || text === 'NONE' || text === '<unknown>' ? undefined : text;
  };
  return {
    ellipsoid: setting('Measure/Ellipsoid'),
    distanceUnit: setting('Measurement/DistanceUnits'),
    areaUnit: setting('Measurement/AreaUnits'),
  };
}
