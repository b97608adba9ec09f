import type { ImportDrawer } from '../import-drawer.ts';
import type { Page } from '../page.ts';
import type { Popup } from '../popup/popup.tsx';
import type { Results } from '../results.tsx';
import { say } from '../words.ts';
import { RowTable } from './row-table.ts';
import { resultFields, resultSource } from './sources.ts';

/** The table, with the ways to it from a popup, from an action's result and from an import's report. */
export function connectTable(page: Page, popup: Popup, results: Results, drawer: ImportDrawer): RowTable {
  const table = new RowTable(page, popup);
  popup.onShowRelated = ({ layerId, relationId }, parent) => {
    const label = say('table.ofFeature', { feature: parent.name });
    table.openLayer(layerId, { label, query: { relationId, parentId: parent.id } });
  };
  results.table = {
    has: (features) => resultFields(features).length > 0,
    open: (title, features) => table.open(resultSource(title, features)),
  };
  drawer.table = {
    has: (layerId) => !!page.layers.view(layerId)?.hasTable,
    open: (layerId, importId) => table.openLayer(layerId, { label: say('table.ofImport'), query: { importId } }),
  };
  drawer.onRoomNeeded = () => table.close();
  return table;
}
