import type OlMap from 'ol/Map.js';
import type { ProjectView } from '../../src/http/map/project-view.ts';
import type { ProjectApi } from '../api/project-api.ts';
import type { ActionClient } from '../client/action-client.ts';
import type { MapLayers } from './map/layers.ts';
import type { Messages } from './messages.tsx';

/** What the parts of the page share. */
export interface Page {
  project: ProjectView;
  api: ProjectApi;
  map: OlMap;
  mapElement: HTMLElement;
  layers: MapLayers;
  client: ActionClient;
  messages: Messages;
}

export function isPhone(): boolean {
  return matchMedia('(max-width: 760px)').matches;
}
