import { html } from 'hono/html';
import { phrase } from '../../messages/phrase.ts';
import { BrokenProject } from '../../projects/load.ts';
import type { Project } from '../../projects/project.ts';
import type { Runtime } from '../../runtime/runtime.ts';
import { type AppContext, pageCaller } from '../context.ts';
import { documentOf, type Html, pageOf, pageText } from '../page.ts';
import { MAP_PATHS } from './project-view.ts';

export async function projectListPage(runtime: Runtime, c: AppContext): Promise<Response> {
  const { access, catalog } = runtime;
  const caller = pageCaller(c);
  const cards: Html[] = [];
  for (const project of catalog.list()) {
    if (project instanceof BrokenProject) {
      if (access.isAdministrator(caller))
        cards.push(html`<li class="notice error">${pageText(c, project.detail)}</li>`);
    } else if (!project.isHidden && (await access.mayOpen(caller, project))) {
      cards.push(html`<li><a class="card" href="${await access.projectLink(caller, project, MAP_PATHS.map)}">
<span class="muted">${project.repository}</span><h2>${project.title}</h2><p>${project.abstract}</p></a></li>`);
    }
  }
  const content =
    cards.length > 0
      ? html`<ul class="cards">${cards}</ul>`
      : html`<p class="notice">${pageText(c, phrase('site.noProjects'))}</p>`;
  return c.html(await pageOf(runtime, c, pageText(c, phrase('site.projects')), content));
}

export async function mapPage(runtime: Runtime, c: AppContext, project: Project): Promise<Response> {
  const { access } = runtime;
  const caller = pageCaller(c);
  const script = html`<script type="module" src="${await access.link(caller, '/assets/app.js')}"></script>`;
  const body = html`<div id="app" data-project="${await access.projectLink(caller, project, MAP_PATHS.project)}"></div>
<noscript>${pageText(c, phrase('site.needsScript'))}</noscript>`;
  return c.html(await documentOf(runtime, c, project.title, body, script));
}
