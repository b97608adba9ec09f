import { ChevronLeft, type IconNode, Layers, Scan, TriangleAlert, Zap } from 'lucide';
import type { LayerView } from '../../src/http/map/project-view.ts';
import type { Diagnostic } from '../../src/projects/project.ts';
import { failureBodyOf, requestJson } from '../client/requests.ts';
import type { Page } from '../page.ts';
import { button, type Child, fill, h, icon, isPhone } from '../ui/dom.ts';
import { failureText } from '../ui/messages.ts';
import { words } from '../ui/words.ts';
import type { ActionButtons } from './action-buttons.ts';
import { layerTree, legendOf } from './layer-tree.ts';

type TabName = 'layers' | 'actions' | 'problems';

/** The layers, the actions and, for administrators, the project's problems. On a phone it is a sheet that folds away. */
export class Sidebar {
  readonly element: HTMLElement;
  readonly #page: Page;
  readonly #buttons: ActionButtons;
  readonly #tabs = new Map<TabName, { tab: HTMLButtonElement; panel: HTMLElement }>();
  readonly #tabBar = h('nav', { class: 'tabs' });
  readonly #tree: HTMLElement;
  readonly #layerInfo = h('div', { class: 'layer-info', hidden: true });

  constructor(page: Page, buttons: ActionButtons, details: HTMLElement) {
    this.#page = page;
    this.#buttons = buttons;
    this.element = h('aside', { class: 'sidebar', 'aria-label': `${words.layers}, ${words.actions}` }, this.#tabBar);
    this.#tree = layerTree(page, (layer) => this.#showLayer(layer));
    this.#addTab('layers', Layers, [this.#tree, this.#layerInfo]);
    this.#addTab('actions', Zap, [details, this.#actionLists()]);
    if (page.project.user.isAdministrator) void this.#addProblems();
    this.show(isPhone() ? undefined : 'layers');
  }

  show(name: TabName | undefined): void {
    for (const [own, { tab, panel }] of this.#tabs) {
      tab.setAttribute('aria-expanded', String(own === name));
      panel.hidden = own !== name;
    }
  }

  #addTab(name: TabName, node: IconNode, content: Child, badge?: Child): void {
    const panel = h(
      'section',
      { id: `panel-${name}`, class: 'panel', hidden: true, tabindex: 0, 'aria-label': words[name] },
      content,
    );
    const onclick = (): void => this.show(isPhone() && !panel.hidden ? undefined : name);
    const tab = h(
      'button',
      { type: 'button', 'aria-controls': panel.id, 'aria-expanded': 'false', onclick },
      icon(node),
      words[name],
      badge,
    );
    this.#tabs.set(name, { tab, panel });
    this.#tabBar.append(tab);
    this.element.append(panel);
  }

  #actionList(title: string, layerId: string | null): Child {
    const actions = this.#page.client.getActions(layerId === null ? 'project' : 'layer', layerId);
    return (
      actions.length > 0 && [
        h('h3', null, title),
        actions.map((action) => this.#buttons.wide({ action, layerId, featureId: null })),
      ]
    );
  }

  #actionLists(): Child {
    const { project, client } = this.#page;
    if (project.actions.length === 0) return h('p', { class: 'muted' }, words.noActions);
    return [
      this.#actionList(words.projectActions, null),
      project.layers.map(({ id, title }) => this.#actionList(title, id)),
      client.getActions('feature').length > 0 && h('p', { class: 'muted' }, words.featureHint),
    ];
  }

  #showLayer(layer: LayerView): void {
    const { layers, client, messages } = this.#page;
    const swap = (showsInfo: boolean): void => {
      [this.#tree.hidden, this.#layerInfo.hidden] = [showsInfo, !showsInfo];
      (showsInfo ? back : this.#tree.querySelector<HTMLElement>(`[data-layer="${CSS.escape(layer.id)}"]`))?.focus();
    };
    const zoom = (): Promise<unknown> =>
      layers.extent4326(layer.id).then(
        (extent) => extent && client.zoomToDegrees(extent),
        (error: unknown) => messages.add('error', failureText(failureBodyOf(error))),
      );
    const back = button(words.back, () => swap(false), { node: ChevronLeft, kind: 'plain' });
    fill(
      this.#layerInfo,
      back,
      h('h2', null, layer.title),
      layer.abstract && h('p', { class: 'muted' }, layer.abstract),
      legendOf(layer),
      layer.source.kind === 'postgres' && layers.get(layer.id) && button(words.zoomToLayer, zoom, { node: Scan }),
      this.#actionList(words.actions, layer.id),
    );
    swap(true);
  }

  async #addProblems(): Promise<void> {
    const { findings } = await requestJson<{ findings: Diagnostic[] }>(this.#page.project.links.findings).catch(() => ({
      findings: [],
    }));
    if (findings.length === 0) return;
    const notices = findings.map(({ severity, file, line, column, message }) =>
      h('div', { class: `notice ${severity}` }, h('div', null, message, h('code', null, `${file}:${line}:${column}`))),
    );
    const worst = findings.some(({ severity }) => severity === 'error') ? 'failed' : 'running';
    this.#addTab('problems', TriangleAlert, notices, h('span', { class: `badge ${worst}` }, findings.length));
  }
}
