import 'ol/ol.css';
import './styles/base.css';
import './styles/site.css';
import './styles/map.css';
import './styles/import.css';
import { createEmpty, extend, isEmpty } from 'ol/extent.js';
import type { ProjectView } from '../src/http/map/project-view.ts';
import { ActionClient } from './client/action-client.ts';
import { failureBodyOf, requestJson } from './client/requests.ts';
import { ImportPanel } from './import/panel.ts';
import { createMap } from './map/create-map.ts';
import { MapLayers } from './map/layers.ts';
import type { Page } from './page.ts';
import { ActionButtons } from './panels/action-buttons.ts';
import { Popup } from './panels/popup.ts';
import { Results } from './panels/results.ts';
import { Sidebar } from './panels/sidebar.ts';
import { installScriptApi } from './script-api/install.ts';
import { fill, h, isPhone } from './ui/dom.ts';
import { failureText, Messages } from './ui/messages.ts';
import { words } from './ui/words.ts';

function topBar({ title, user, links }: ProjectView): HTMLElement {
  const account = user.authenticated
    ? [
        h('span', { class: 'login' }, user.login),
        h('form', { method: 'post', action: links.logout }, h('button', null, words.logOut)),
      ]
    : h('a', { href: links.login }, words.logIn);
  return h(
    'header',
    { class: 'bar' },
    h('a', { href: links.home }, words.projects),
    h('h1', null, title),
    h('nav', { 'aria-label': user.login }, account),
  );
}

/** For a project that does not say where its data lie. */
async function zoomToData({ project, layers, client }: Page): Promise<void> {
  const drawn = project.layers.filter(({ id, source }) => source.kind === 'postgres' && layers.get(id));
  const extents = await Promise.all(drawn.map(({ id }) => layers.extent4326(id).catch(() => null)));
  const whole = extents.reduce((sum, extent) => (extent ? extend(sum, extent) : sum), createEmpty());
  if (!isEmpty(whole)) client.zoomToDegrees(whole);
}

async function start(root: HTMLElement): Promise<void> {
  const project = await requestJson<ProjectView>(root.dataset.project as string);
  const target = h('div', { id: 'map', tabindex: 0, role: 'application', 'aria-label': words.map });
  const messages = new Messages();
  const stage = h('main', { class: 'stage' }, target, messages.element);
  fill(root, topBar(project), stage);

  const { map, hasExtent } = createMap(target, project);
  const layers = new MapLayers(map, project);
  const client = new ActionClient({
    map,
    serviceUrl: project.links.service,
    actions: project.actions,
    onRedraw: (layerId) => layers.redraw(layerId),
    onSelect: (...selection) => results.select(...selection),
    padding: () => [messages.element.offsetHeight + (isPhone() ? 0 : 40), 0, 0, 0],
  });
  const page: Page = { project, map, mapElement: target, layers, client, messages };
  const results = new Results(page);
  const importPanel = new ImportPanel(page);
  const buttons = new ActionButtons(page, importPanel);
  const sidebar = new Sidebar(page, buttons, results.details);
  const popup = new Popup(page, buttons);
  stage.before(sidebar.element);
  stage.after(importPanel.element);

  results.isShownElsewhere = () => importPanel.isBusy;
  results.onDetails = () => sidebar.show('actions');
  buttons.onStart = ({ scope }) => {
    if (isPhone()) sidebar.show(undefined);
    if (isPhone() || scope !== 'feature') popup.close();
  };
  if (!hasExtent) void zoomToData(page);
  await installScriptApi(page);
  importPanel.resume();
}

const root = document.getElementById('app') as HTMLElement;
start(root).catch((error: unknown) =>
  fill(root, h('p', { class: 'notice error', role: 'alert' }, failureText(failureBodyOf(error)))),
);
