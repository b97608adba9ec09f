// Editors' scripts call Lizmap's action functions and listen to its events. Both now lead to our client.
import type { ActionView } from '../../src/http/map/project-view.ts';
import type { ImportDrawer } from '../app/import-drawer.ts';
import type { ActionClient } from '../client/action-client.ts';
import { type LizmapActions, lizMap } from './lizmap-page.ts';

function runnerOf(client: ActionClient, drawer: ImportDrawer): LizmapActions['runLizmapAction'] {
  return async (name, scope = 'feature', layerId = null, featureId = null, wkt = null, options = null) => {
    const action = client.getActionItemByName(name, scope, layerId);
    if (!action || action.type === 'sql') return client.runLizmapAction(name, scope, layerId, featureId, wkt, options);
    drawer.panel.open({ action, layerId, featureId, wkt, options });
    return true;
  };
}

export function takeOverActions(client: ActionClient, drawer: ImportDrawer, actions: ActionView[]): void {
  const lizmapActions = lizMap.mainLizmap.action;
  if (lizmapActions.hasActions) lizmapActions.resetLizmapAction();
  // Lizmap's `getActions` and `getActionItemByName` read this list.
  globalThis.actionConfig = actions;
  lizmapActions.hasActions = true;
  lizmapActions.actionLayer = client.actionLayer;
  lizmapActions.runLizmapAction = runnerOf(client, drawer);
  lizmapActions.resetLizmapAction = () => client.resetLizmapAction();

  // Each listener stands alone, so that an error in one does not stop the next.
  client.events.on({
    actionResultReceived({ action, features }) {
      const callbacks = action.callbacks?.filter(({ method }) => method === 'select') ?? [];
      const shapes = features.filter((feature) => feature.getGeometry());
      lizmapActions.runCallbacks({ callbacks }, shapes);
    },
  });
  const passOn = (event: { type: string }): void => lizMap.events.triggerEvent(event.type, event);
  client.events.on({ actionStarted: passOn, actionResultReceived: passOn, actionFailed: passOn });
}
