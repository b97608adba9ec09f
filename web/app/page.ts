import type OlMap from 'ol/Map.js';
import type { LayerView, ProjectView } from '../../src/http/map/project-view.ts';
import type { ProjectApi } from '../api/project-api.ts';
import type { ActionClient } from '../client/action-client.ts';
import type { MapLayers } from './map/layers.ts';
import type { Messages } from './messages.tsx';

/** What running actions needs of a page. Our script in Lizmap's page provides it too. */
export interface ActionPage {
  project: Pick<ProjectView, 'actions' | 'user'> & { layers: Pick<LayerView, 'id' | 'title'>[] };
  api: Pick<ProjectApi, 'actionsUrl' | 'mediaUrl'>;
  map: OlMap;
  mapElement: HTMLElement;
  layers: Pick<MapLayers, 'redraw' | 'clearSelection'>;
  client: ActionClient;
  messages: Pick<Messages, 'add'>;
  /** The pixels of the map that panels cover: top, right, bottom, left. */
  padding?(): number[];
  /** An element that has our styles. Default: the body. */
  dialogParent?: Element;
}

/** What the parts of our own page share. */
export interface Page extends ActionPage {
  project: ProjectView;
  api: ProjectApi;
  layers: MapLayers;
  messages: Messages;
}

export function isPhone(): boolean {
  return matchMedia('(max-width: 760px)').matches;
}
