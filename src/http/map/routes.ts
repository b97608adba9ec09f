import { denial } from '../../access/access.ts';
import { openProject } from '../../actions/resolve.ts';
import { checkProject } from '../../authoring/check.ts';
import { Failure } from '../../common/failure.ts';
import { phrase } from '../../messages/phrase.ts';
import { renderDiagnostic } from '../../projects/diagnostic.ts';
import { mediaFile } from '../../projects/media.ts';
import type { Project } from '../../projects/project.ts';
import type { Runtime } from '../../runtime/runtime.ts';
import { type App, type AppContext, pageCaller, projectNameOf } from '../context.ts';
import { FILE_POLICY } from '../guards.ts';
import { asPage } from '../page.ts';
import { readerOf } from '../reader.ts';
import { sendFile } from './files.ts';
import { addLayerRoutes } from './layer-routes.ts';
import { mapPage, projectListPage } from './pages.ts';
import { addPictureRoutes } from './picture-routes.ts';
import { MAP_PATHS, projectView } from './project-view.ts';
import { addRowRoutes } from './row-routes.ts';

export function addMapRoutes(app: App, runtime: Runtime): void {
  const { access } = runtime;
  const projectOf = (c: AppContext): Promise<Project> =>
    openProject(runtime, c.var.caller, projectNameOf(c.req.query()));

  app.get('/index.php/view', asPage(runtime), (c) => projectListPage(runtime, c));
  app.get(MAP_PATHS.map, asPage(runtime), async (c) => {
    const project = await projectOf(c);
    if (project.isHidden) throw new Failure('project_not_found', phrase('projects.hidden', { name: project.name }));
    return mapPage(runtime, c, project);
  });
  app.get(MAP_PATHS.project, async (c) => {
    const project = await projectOf(c);
    return c.json(await projectView(runtime, pageCaller(c), project, readerOf(c)));
  });

  addLayerRoutes(app, runtime);
  addRowRoutes(app, runtime);
  addPictureRoutes(app, runtime);

  app.get(MAP_PATHS.findings, async (c) => {
    const project = await projectOf(c);
    if (!access.isAdministrator(c.var.caller)) throw denial(c.var.caller, "see this project's problems");
    const diagnostics = await checkProject(runtime, project, { offline: false });
    return c.json({ findings: diagnostics.map((diagnostic) => renderDiagnostic(diagnostic, readerOf(c))) });
  });

  app.get(MAP_PATHS.media, async (c) => {
    const file = mediaFile(await projectOf(c), c.req.query('path') ?? '');
    if (!file) throw new Failure('not_found', phrase('layers.noMediaFile'));
    c.header('Content-Security-Policy', FILE_POLICY);
    return sendFile(c, file);
  });
}
