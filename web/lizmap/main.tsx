// Our script in Lizmap's map page. The module's loader starts it once that page is ready.
import { effect } from '@preact/signals';
import { render, type VNode } from 'preact';
import type { Offer } from '../../src/http/lizmap/page-routes.ts';
import { ActionRoutes } from '../api/action-routes.ts';
import { withQuery } from '../api/requests.ts';
import { ImportDrawer } from '../app/import-drawer.ts';
import { Launcher } from '../app/launcher.ts';
import { type ActionPage, isPhone } from '../app/page.ts';
import { Results } from '../app/results.tsx';
import { ActionsTab } from '../app/views/actions-tab.tsx';
import { DraftsTab } from '../app/views/drafts-tab.tsx';
import { ActionClient } from '../client/action-client.ts';
import { pageLanguage } from '../words.ts';
import { addLayerButtons, addPopupButtons } from './buttons.tsx';
import { Dock } from './dock.ts';
import { redraw } from './layers.ts';
import { lizMap, lizUrls } from './lizmap-page.ts';
import { addMessage } from './messages.ts';
import { takeOverActions } from './script-api.ts';
import { addPageStyles, appendDiv, isolate } from './styles.ts';

/** OpenLayers waits 250 ms before it takes a click for a single one, which then opens Lizmap's popup. */
const SINGLE_CLICK_MS = 400;

const scriptUrl = (document.currentScript as HTMLScriptElement).src;
const { repository, project } = lizUrls.params;
const actionsUrl = withQuery(new URL('..', scriptUrl).href, { repository, project });

function pageOf(offer: Offer, routes: ActionRoutes, dock: Dock): ActionPage {
  const { map } = lizMap.mainLizmap;
  const mapElement = map.getTargetElement() as HTMLElement;
  const padding = (): number[] => dock.coveredPartOf(mapElement);
  const onRedraw = (layerId: string): void => redraw(offer.layers.find(({ id }) => id === layerId));
  const serviceUrl = routes.url('service');
  const init = { headers: routes.headers };
  return {
    project: offer,
    api: { actionsUrl, mediaUrl: (path) => withQuery(lizUrls.media, { repository, project, path }) },
    map,
    mapElement,
    client: new ActionClient({ map, serviceUrl, actions: offer.actions, init, onRedraw, padding }),
    // Lizmap keeps a selection until its user clears it.
    layers: { redraw: onRedraw, clearSelection: () => {} },
    messages: { add: addMessage },
    padding,
    dialogParent: isolate(appendDiv(document.body, 'qgs-actions-dialogs')),
  };
}

function hasDrafts({ drafts }: ImportDrawer): boolean {
  return !!drafts.value && drafts.value.drafts.length + drafts.value.to_approve.length > 0;
}

function DraftList({ drawer }: { drawer: ImportDrawer }): VNode | null {
  const list = drawer.drafts.value;
  return list && hasDrafts(drawer) ? <DraftsTab list={list} onOpen={(draft) => drawer.openDraft(draft)} /> : null;
}

/** A click on a row of the user's file shows that row, and not the popup of what lies under it. */
function pickRowsOnMap({ map }: ActionPage, drawer: ImportDrawer, dock: Dock): void {
  const { popup } = lizMap.mainLizmap;
  map.on('click', ({ pixel }) => {
    if (!popup.active || !drawer.pickAt(pixel)) return;
    dock.open();
    popup.active = false;
    setTimeout(() => {
      popup.active = true;
    }, SINGLE_CLICK_MS);
  });
}

/** For drawing by keyboard. A map that can have the focus ignores the wheel without it, so this does not last. */
function allowFocusOnce(mapElement: HTMLElement): void {
  if (mapElement.hasAttribute('tabindex')) return;
  mapElement.tabIndex = -1;
  mapElement.addEventListener('blur', () => mapElement.removeAttribute('tabindex'), { once: true });
}

async function start(): Promise<void> {
  const routes = new ActionRoutes(actionsUrl, pageLanguage());
  // Nothing in the page changes before this has answered.
  const offer = await routes.json<Offer>(routes.url('offer'));

  addPageStyles();
  const dock = new Dock();
  const page = pageOf(offer, routes, dock);
  const results = new Results(page);
  const drawer = new ImportDrawer(page, results, dock.panelElement, dock.gridElement);
  const launcher = new Launcher(page, drawer);
  const lists = (
    <>
      <ActionsTab page={page} launcher={launcher} results={results} />
      <DraftList drawer={drawer} />
    </>
  );
  render(lists, isolate(dock.listElement));

  takeOverActions(page.client, drawer, offer.actions);
  addPopupButtons(page, launcher);
  addLayerButtons(page, launcher, offer.layers);
  pickRowsOnMap(page, drawer, dock);
  launcher.onStart = ({ type, geometry }) => {
    if (isPhone() && (type === 'sql' || geometry)) dock.close();
    if (geometry) allowFocusOnce(page.mapElement);
  };
  effect(() => {
    if (hasDrafts(drawer) || offer.actions.some(({ scope }) => scope !== 'feature')) dock.addToMenu();
  });
  drawer.shown.subscribe((target) => {
    if (!target) return;
    // Its message would lie over the dock.
    if (page.client.active?.action.type === 'sql') page.client.resetLizmapAction();
    dock.open();
  });
  results.details.subscribe((details) => details && dock.open());
  drawer.panel.resume();
  if (offer.user.authenticated) drawer.watchDrafts();
}

start().catch((error: unknown) => console.warn('qgs-actions could not start.', error));
