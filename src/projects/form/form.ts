// A layer's attribute form, and what the project adds to it, as plain data.

export interface ValueMapEntry {
  label: string;
  /** Null for QGIS's entry that stands for no value. */
  key: string | null;
}

export type Widget =
  | { kind: 'valueMap'; entries: ValueMapEntry[] }
  | {
      kind: 'valueRelation';
      layerId: string;
      /** QGIS finds the layer by this name when no layer has the id. */
      layerName: string;
      keyField: string;
      labelField: string;
      filter?: string;
      allowsSeveral: boolean;
    }
  | { kind: 'relationReference'; relationId: string; filter?: string }
  /** A bound that is only the limit of the field's type is left out. */
  | { kind: 'range'; min?: number; max?: number }
  /** The texts that are stored, where the form gives its own. */
  | { kind: 'checkBox'; checked?: string; unchecked?: string }
  | { kind: 'dateTime'; fieldFormat?: string; displayFormat?: string }
  | { kind: 'hidden' }
  | { kind: 'uuid' }
  /** `type` is QGIS's name, such as `TextEdit`, or empty. */
  | { kind: 'other'; type: string };

export type Strength = 'hard' | 'soft';

export interface FormField {
  name: string;
  alias?: string;
  widget: Widget;
  isEditable: boolean;
  /** False for a field that a form made by drag and drop leaves out. */
  isOnForm: boolean;
  notNull?: Strength;
  unique?: Strength;
  constraint?: { expression: string; description?: string; strength: Strength };
  default?: { expression: string; appliesOnUpdate: boolean };
}

export interface LayerForm {
  /** In the form's order, then those that are not on it. It may list fields that the table does not have. */
  fields: FormField[];
  /** Names a feature, such as in a relation reference. */
  previewExpression?: string;
  isReadOnly: boolean;
  variables: Record<string, string>;
}

export interface Relation {
  id: string;
  name: string;
  /** Its fields refer to the parent's. */
  childLayerId: string;
  parentLayerId: string;
  /** The parent's field need not be its key. */
  fields: { child: string; parent: string }[];
}

/** The project's settings for `$area` and `$length`, under QGIS's names. */
export interface Measurement {
  ellipsoid?: string;
  distanceUnit?: string;
  areaUnit?: string;
}
