// What this script uses of Lizmap's map page. It is the same in 3.8, 3.9 and later.
import type Feature from 'ol/Feature.js';
import type Polygon from 'ol/geom/Polygon.js';
import type Layer from 'ol/layer/Layer.js';
import type OlMap from 'ol/Map.js';
import type * as proj from 'ol/proj.js';
import type { ActionView } from '../../src/http/map/project-view.ts';
import type { ActionClient } from '../client/action-client.ts';

export interface LizmapActions extends Pick<ActionClient, 'runLizmapAction' | 'resetLizmapAction'> {
  actionLayer: ActionClient['actionLayer'];
  hasActions: boolean;
  runCallbacks(action: Pick<ActionView, 'callbacks'>, features: Feature[]): void;
  addPopupActionButton(action: unknown, layerId: string, featureId: string, containerId: string): void;
}

interface LizmapEvents {
  on(handlers: {
    lizmappopupdisplayed?(event: { containerId: string }): void;
    lizmapswitcheritemselected?(event: { name: string; selected: boolean }): void;
  }): void;
  triggerEvent(name: string, data: object): void;
}

interface LizmapGlobals {
  lizMap: {
    events: LizmapEvents;
    /** `label` and `html` are markup. */
    addDock(id: string, label: string, kind: 'dock', html: string, icon: string): void;
    /** `html` is not sanitised. Gives a jQuery object. */
    addMessage(html: string, type: string, closable: boolean): ArrayLike<HTMLElement>;
    ol: { geom: { Polygon: typeof Polygon }; proj: Pick<typeof proj, 'transform' | 'transformExtent'> };
    mainLizmap: {
      map: OlMap & { getLayerByName(name: string): Layer | undefined };
      action: LizmapActions;
      popup: { active: boolean };
    };
  };
  lizUrls: { params: { repository: string; project: string }; media: string };
}

export const { lizMap, lizUrls } = globalThis as unknown as LizmapGlobals;
