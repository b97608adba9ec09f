// The one description of each field of a layer: what its table and its QGIS form say of it.

import { type Phrase, phrase } from '../messages/phrase.ts';
import type { FormField, Strength, ValueMapEntry, Widget } from '../projects/form/form.ts';
import type { Layer, Project } from '../projects/project.ts';
import { headerKey } from '../tabular/headers.ts';
import { layerByReference } from './expression-scope.ts';
import type { LayerData } from './layer-data.ts';
import type { Column } from './table.ts';

/** Where the labels of a field's keys come from. */
export type LabelSource =
  | { kind: 'list'; origin: 'valueMap' | 'enum'; entries: readonly ValueMapEntry[] }
  | {
      kind: 'layer';
      origin: 'valueRelation' | 'relationReference';
      layer: Layer;
      keyField: string;
      /** A QGIS expression on that layer. Without one, the key is its own label. */
      labelExpression?: string;
      /** A QGIS expression on that layer, which may use `current_value` and `@current_geometry`. */
      filter?: string;
      allowsSeveral: boolean;
    }
  /** The widget names something that the project does not have. */
  | { kind: 'broken'; reason: Phrase };

/** What the form asks of a value. The table's own NOT NULL is not repeated here. */
export type Constraint = { strength: Strength } & (
  | { kind: 'notNull' | 'unique' }
  | { kind: 'range'; min?: number; max?: number }
  /** The two texts of a check box, in a column that is not boolean. */
  | { kind: 'checkBox'; checked: string; unchecked: string }
  | { kind: 'expression'; expression: string; description?: string }
);

export interface Field {
  readonly name: string;
  readonly column: Column;
  /** What people read: its alias, else its name. */
  readonly title: string;
  /** Its header in a file: the title, unless that could be taken for another field. */
  readonly header: string;
  readonly widget: Widget;
  /** The form does not show it. Unlike a field in `protection.hiddenFields`, it is no secret. */
  readonly isHidden: boolean;
  readonly isEditable: boolean;
  readonly labels?: LabelSource;
  readonly constraints: readonly Constraint[];
  /** The form's. The column has its own. */
  readonly default?: FormField['default'];
}

const NO_WIDGET: Widget = { kind: 'other', type: '' };
const LENGTH_OF_UUID_IN_BRACES = 38;

function labelSource(project: Project, column: Column, widget: Widget): LabelSource | undefined {
  if (widget.kind === 'valueMap' && widget.entries.length > 0) {
    return { kind: 'list', origin: 'valueMap', entries: widget.entries };
  }
  if (widget.kind === 'valueRelation') {
    const { kind: origin, keyField, labelField, filter, allowsSeveral } = widget;
    const layer = project.layers.get(widget.layerId) ?? layerByReference(project, widget.layerName);
    const name = widget.layerName || widget.layerId;
    if (!layer) return { kind: 'broken', reason: phrase('expressions.unknownLayer', { name }) };
    const labelExpression = labelField ? `"${labelField.replaceAll('"', '""')}"` : undefined;
    return { kind: 'layer', origin, layer, keyField, labelExpression, filter, allowsSeveral };
  }
  if (widget.kind === 'relationReference') {
    const relation = project.relations.find(({ id }) => id === widget.relationId);
    const layer = project.layers.get(relation?.parentLayerId ?? '');
    const keyField = relation?.fields.find(({ child }) => child === column.name)?.parent;
    if (!layer || !keyField)
      return { kind: 'broken', reason: phrase('form.unknownRelation', { id: widget.relationId }) };
    const { kind: origin, filter } = widget;
    return {
      kind: 'layer',
      origin,
      layer,
      keyField,
      labelExpression: layer.form.previewExpression,
      filter,
      allowsSeveral: false,
    };
  }
  const { enumLabels } = column.members?.of === 'array' ? column.members : column;
  const entries = enumLabels?.map((label) => ({ label, key: label }));
  return entries && { kind: 'list', origin: 'enum', entries };
}

function constraintsOf(column: Column, { notNull, unique, constraint, widget }: FormField): Constraint[] {
  const constraints: Constraint[] = [];
  if (notNull && !column.notNull) constraints.push({ kind: 'notNull', strength: notNull });
  if (unique) constraints.push({ kind: 'unique', strength: unique });
  if (widget.kind === 'range' && (widget.min ?? widget.max) !== undefined)
    constraints.push({ ...widget, strength: 'hard' });
  if (widget.kind === 'checkBox' && widget.checked && widget.unchecked && column.baseType !== 'bool') {
    constraints.push({ kind: 'checkBox', checked: widget.checked, unchecked: widget.unchecked, strength: 'hard' });
  }
  if (constraint) constraints.push({ kind: 'expression', ...constraint });
  return constraints;
}

/** A UUID generator writes braces wherever they fit. */
function defaultOf({ baseType, modifier }: Column, form: FormField): Field['default'] {
  if (form.default || form.widget.kind !== 'uuid') return form.default;
  const isShort = modifier >= 4 && modifier - 4 < LENGTH_OF_UUID_IN_BRACES;
  return { expression: baseType === 'uuid' || isShort ? "uuid('WithoutBraces')" : 'uuid()', appliesOnUpdate: false };
}

/** Every column but the layer's geometry, in the form's order. Without `usesForm`, only the table speaks. */
export function describeFields(project: Project, { layer, table }: LayerData, usesForm = true): Field[] {
  const forms = new Map((usesForm ? layer.form.fields : []).map((form) => [form.name, form]));
  const order = [...new Set([...forms.keys(), ...table.columns.map(({ name }) => name)])];
  const columns = table.columns
    .filter((column) => column !== table.geometry?.column)
    .sort((one, other) => order.indexOf(one.name) - order.indexOf(other.name));
  const ownersOfKey = new Map<string, Set<string>>();
  for (const { name } of columns) {
    for (const key of [name, forms.get(name)?.alias ?? name].map(headerKey)) {
      ownersOfKey.set(key, (ownersOfKey.get(key) ?? new Set<string>()).add(name));
    }
  }
  return columns.map((column) => {
    const { name } = column;
    const form = forms.get(name) ?? { name, widget: NO_WIDGET, isEditable: true, isOnForm: true };
    const title = form.alias?.trim() || name;
    return {
      name,
      column,
      title,
      header: ownersOfKey.get(headerKey(title))?.size === 1 ? title : name,
      widget: form.widget,
      isHidden: form.widget.kind === 'hidden' || !form.isOnForm,
      isEditable: form.isEditable,
      labels: usesForm ? labelSource(project, column, form.widget) : undefined,
      constraints: constraintsOf(column, form),
      default: defaultOf(column, form),
    };
  });
}
