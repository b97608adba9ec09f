// The globals that scripts in `media/js` find. Published as `qgs-actions/lizmap`.
import type OlMap from 'ol/Map.js';
import type { ActionView, LayerView } from '../../src/http/map/project-view.ts';
import type { ActionClient } from './action-client.ts';
import type { Events } from './events.ts';

export interface MessageHandle {
  attr(name: string, value: string): MessageHandle;
  remove(): void;
}

export interface LizMap {
  events: Events;
  /** The text may hold HTML, which is sanitised. */
  addMessage(
    text: string,
    type?: 'info' | 'success' | 'warning' | 'error' | 'danger',
    closable?: boolean,
    timeoutMs?: number,
  ): MessageHandle;
  getLayerConfigById(id: string): [name: string, config: LayerView] | null;
  mainLizmap: {
    map: OlMap;
    /** Such as `EPSG:2154`. */
    projection: string;
    action: Pick<
      ActionClient,
      'runLizmapAction' | 'resetLizmapAction' | 'getActions' | 'getActionItemByName' | 'actionLayer'
    >;
  };
}

declare global {
  var lizMap: LizMap;
  var actionConfig: ActionView[];
}
