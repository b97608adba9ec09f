import type { ProjectView } from '../../src/http/map/project-view.ts';
import { requestJson, withQuery } from '../api/requests.ts';
import { ActionClient, type ActionClientOptions } from './action-client.ts';

export type { ActionView } from '../../src/http/map/project-view.ts';
export type { ActionEvent, EventMap } from './events.ts';
export { ActionClient, type ActionClientOptions };

export interface ConnectOptions extends Omit<ActionClientOptions, 'serviceUrl' | 'actions'> {
  /** The server's address, with its prefix if it has one. */
  url: string;
  repository: string;
  project: string;
}

/** Gives any OpenLayers map the actions of a project that its user may run. */
export async function connectActions({ url, repository, project, ...options }: ConnectOptions): Promise<ActionClient> {
  const address = withQuery(`${url.replace(/\/$/, '')}/index.php/view/project`, { repository, project });
  const { actions, links } = await requestJson<ProjectView>(address, options.init);
  return new ActionClient({ ...options, actions, serviceUrl: new URL(links.service, address).href });
}
