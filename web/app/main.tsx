import 'ol/ol.css';
import '../ui/base.css';
import './styles/site.css';
import './styles/map.css';
import './styles/popup.css';
import './styles/rows.css';
import { signal } from '@preact/signals';
import { createEmpty, extend, isEmpty } from 'ol/extent.js';
import { render } from 'preact';
import { ProjectApi } from '../api/project-api.ts';
import { failureBodyOf } from '../api/requests.ts';
import { ActionClient } from '../client/action-client.ts';
import { FailureNotice } from '../ui/notices.tsx';
import { pageLanguage } from '../words.ts';
import { keepExtentInAddress } from './address.ts';
import { ImportDrawer } from './import-drawer.ts';
import { Launcher } from './launcher.ts';
import { watchLogin } from './login-watch.tsx';
import { createMap } from './map/create-map.ts';
import { MapLayers } from './map/layers.ts';
import { Messages } from './messages.tsx';
import { isPhone, type Page } from './page.ts';
import { Popup } from './popup/popup.tsx';
import { Results } from './results.tsx';
import { installScriptApi } from './script-api.tsx';
import { connectTable } from './table/connect.ts';
import { TableView } from './table/table-view.tsx';
import { Frame } from './views/frame.tsx';
import { Sidebar, type TabName } from './views/sidebar.tsx';
import { watchWrites } from './writes.ts';

function elementOf(id: string): HTMLElement {
  return document.getElementById(id) as HTMLElement;
}

/** For a project that does not say where its data lie. */
async function zoomToData({ project, api, layers, client }: Page): Promise<void> {
  const drawn = project.layers.filter(({ id, source }) => source.kind === 'postgres' && layers.get(id));
  const extents = await Promise.all(drawn.map(({ id }) => api.extent4326(id).catch(() => null)));
  const whole = extents.reduce((sum, extent) => (extent ? extend(sum, extent) : sum), createEmpty());
  if (!isEmpty(whole)) client.zoomToDegrees(whole);
}

/** On a phone, a result's text opens a sheet over half of the map that the action has zoomed for. */
function zoomToResultAgain({ map, client }: Page): void {
  const extent = client.actionLayer.getSource()?.getExtent();
  if (!extent || !client.active?.action.callbacks.some(({ method }) => method === 'zoom')) return;
  map.updateSize();
  map.getView().cancelAnimations();
  client.zoomTo(extent);
}

async function start(root: HTMLElement): Promise<void> {
  const api = await ProjectApi.open(root.dataset.project as string, pageLanguage());
  const { project } = api;
  // The map needs its element, and the sidebar needs the map.
  render(<Frame project={project} />, root);

  const mapElement = elementOf('map');
  const messages = new Messages(elementOf('message'));
  const { map, hasExtent } = createMap(mapElement, project);
  const layers = new MapLayers(map, api);
  const client = new ActionClient({
    map,
    serviceUrl: project.links.service,
    actions: project.actions,
    init: api.init,
    onRedraw: (layerId) => layers.redraw(layerId),
    onSelect: (...selection) => results.select(layers, ...selection),
    padding: () => [messages.element.offsetHeight + (isPhone() ? 0 : 40), 0, 0, 0],
  });
  const page: Page = { project, api, map, mapElement, layers, client, messages };
  const results = new Results(page);
  const drawer = new ImportDrawer(page, results, elementOf('import-panel'), elementOf('import-grid'));
  const launcher = new Launcher(page, drawer);
  const popup = new Popup(page, launcher, drawer);
  const table = connectTable(page, popup, results, drawer);
  const openTab = signal<TabName | undefined>(isPhone() ? undefined : 'layers');
  const sidebar = (
    <Sidebar page={page} launcher={launcher} drawer={drawer} results={results} table={table} openTab={openTab} />
  );
  render(<Frame project={project} sidebar={sidebar} table={<TableView table={table} />} />, root);
  const isExtentInAddress = keepExtentInAddress(map);

  const refreshRows = (): void => {
    popup.refresh();
    table.refresh();
  };
  watchWrites(page, refreshRows);
  watchLogin(page, () => {
    for (const { id, source } of project.layers) if (source.kind === 'postgres') layers.redraw(id);
  });

  results.details.subscribe((details) => {
    if (!details) return;
    openTab.value = 'actions';
    if (isPhone()) requestAnimationFrame(() => zoomToResultAgain(page));
  });
  launcher.onStart = ({ scope }) => {
    if (isPhone()) openTab.value = undefined;
    if (isPhone() || scope !== 'feature') popup.close();
  };
  if (!hasExtent && !isExtentInAddress) void zoomToData(page);
  await installScriptApi(page);
  drawer.panel.resume();
  drawer.watchDrafts();
}

const root = elementOf('app');
start(root).catch((error: unknown) => render(<FailureNotice failure={failureBodyOf(error)} />, root));
