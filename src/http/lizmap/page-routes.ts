// What our script in Lizmap's page needs besides the action routes.
import { openProject } from '../../actions/resolve.ts';
import { packagePath } from '../../common/package-path.ts';
import { drawnNames } from '../../lizmap/tile-cache.ts';
import type { Runtime } from '../../runtime/runtime.ts';
import { type App, projectNameOf } from '../context.ts';
import { sendFile } from '../map/files.ts';
import { type ProjectView, projectView } from '../map/project-view.ts';
import { readerOf } from '../reader.ts';

export const SCRIPT_PATH = '/index.php/action/assets/lizmap.js';

export interface OfferedLayer {
  id: string;
  name: string;
  title: string;
  /** The names under which Lizmap may draw it. */
  drawnNames: string[];
}

/** The actions that a user may run, and the layers that they may see. */
export interface Offer extends Pick<ProjectView, 'actions' | 'user'> {
  layers: OfferedLayer[];
}

/** It says nothing of anybody, so it needs no identity. */
export function addScriptRoute(app: App): void {
  app.get(SCRIPT_PATH, (c) => sendFile(c, packagePath('dist/web/lizmap.js')));
}

export function addOfferRoute(app: App, runtime: Runtime): void {
  app.get('/index.php/action/offer', async (c) => {
    const project = await openProject(runtime, c.var.caller, projectNameOf(c.req.query()));
    const view = await projectView(runtime, c.var.caller, project, readerOf(c));
    const layers = view.layers.map(({ id, name, title }) => ({ id, name, title, drawnNames: drawnNames(project, id) }));
    return c.json({ actions: view.actions, user: view.user, layers } satisfies Offer);
  });
}
