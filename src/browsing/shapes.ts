// What the routes `rows` and `popup` answer.

export interface RowColumn {
  name: string;
  title: string;
  /** A column with labels is `text`, whatever its keys are. */
  kind: 'text' | 'number' | 'boolean';
}

export interface ShownRow {
  /** Null in a layer without a key. */
  id: string | null;
  /** One for each column: a label, else the value as text. */
  cells: (string | null)[];
}

export interface RowPage {
  columns: RowColumn[];
  rows: ShownRow[];
  /** How many rows come before these. */
  offset: number;
  /** The rows of all pages. */
  total: number;
}

/** The first rows of another layer that refer to a feature. */
export interface RelatedRows<Text = string> extends RowPage {
  relationId: string;
  layerId: string;
  title: string;
  /** Why they cannot be read. */
  failure?: Text;
}

export interface PopupContent<Text = string> {
  columns: RowColumn[];
  cells: ShownRow['cells'];
  related: RelatedRows<Text>[];
}
