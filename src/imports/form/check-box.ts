import type { Field } from '../../layers/fields.ts';
import { readBoolean } from '../../tabular/values/readers.ts';

/** Turns a cell into what the field's check box stores. A cell that is neither on nor off stays as it is. */
export function checkBoxTranslation({ widget, column }: Field): ((cell: string) => string) | undefined {
  if (widget.kind !== 'checkBox' || !widget.checked || !widget.unchecked) return undefined;
  const { checked, unchecked } = widget;
  const on = column.baseType === 'bool' ? 'true' : checked;
  const off = column.baseType === 'bool' ? 'false' : unchecked;
  const stateOf = (cell: string): unknown => {
    if (cell === checked || cell === unchecked) return String(cell === checked);
    const own = [checked, unchecked].findIndex((text) => text.toLowerCase() === cell.toLowerCase());
    return own < 0 ? readBoolean(cell) : String(own === 0);
  };
  return (cell) => {
    const state = stateOf(cell);
    if (state === 'true') return on;
    return state === 'false' ? off : cell;
  };
}
