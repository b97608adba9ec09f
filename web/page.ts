import type OlMap from 'ol/Map.js';
import type { ProjectView } from '../src/http/map/project-view.ts';
import type { ActionClient } from './client/action-client.ts';
import type { MapLayers } from './map/layers.ts';
import type { Messages } from './ui/messages.ts';

/** What the parts of the page share. */
export interface Page {
  project: ProjectView;
  map: OlMap;
  mapElement: HTMLElement;
  layers: MapLayers;
  client: ActionClient;
  messages: Messages;
}
