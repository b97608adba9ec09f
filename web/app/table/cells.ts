import type { RowColumn, ShownRow } from '../../../src/browsing/shapes.ts';
import { say } from '../words.ts';

export function cellTexts(columns: RowColumn[], cells: ShownRow['cells']): string[] {
  return cells.map((cell, at) => {
    if (cell === null || columns[at]?.kind !== 'boolean') return cell ?? '';
    return say(cell === 'true' ? 'page.yes' : 'page.no');
  });
}
