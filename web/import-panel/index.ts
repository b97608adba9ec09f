// Published as `qgs-actions/import-panel`.
import { h, render, type VNode } from 'preact';
import baseStyles from '../ui/base.css?inline';
import gridStyles from './grid/grid.css?inline';
import { type Host, type MountOptions, type PanelHandle, targetOf } from './host.ts';
import panelStyles from './panel.css?inline';
import { Panel } from './panel.ts';
import unknownValueStyles from './unknown-values.css?inline';
import { PanelView, SpreadGrid } from './views/panel-view.tsx';

export type { DraftList, DraftSummary, RowChange } from '../api/draft-api.ts';
export type { Marker } from '../api/markers.ts';
export type {
  Host,
  HostMap,
  HostTable,
  MapRows,
  MountOptions,
  PanelAction,
  PanelEvent,
  PanelHandle,
  RowMark,
  SelectedRow,
  Target,
} from './host.ts';

/** Gives the function that removes it again. */
function renderApart(view: VNode, element: Element, tagName: string, styles: CSSStyleSheet): () => void {
  // A shadow root keeps styles apart both ways, and a strict content policy allows a constructed style sheet.
  const container = document.createElement(tagName);
  const root = container.attachShadow({ mode: 'open' });
  root.adoptedStyleSheets = [styles];
  element.append(container);
  render(view, root);
  return () => {
    render(null, root);
    container.remove();
  };
}

/** Puts the import panel into an element of any page. It shows nothing until an action is opened. */
export function mount(element: Element, host: Host, options: MountOptions = {}): PanelHandle {
  const styles = new CSSStyleSheet();
  styles.replaceSync(baseStyles + panelStyles + gridStyles + unknownValueStyles);
  const { gridElement } = options;
  const panel = new Panel(host, options);
  const view = h(PanelView, { panel, hasGridElement: !!gridElement });
  const removers = [renderApart(view as VNode, element, 'qgs-import-panel', styles)];
  if (gridElement)
    removers.push(renderApart(h(SpreadGrid, { panel }) as VNode, gridElement, 'qgs-import-grid', styles));
  return {
    open: (target) => void panel.open(target),
    listDrafts: () => panel.api.drafts.list(),
    openDraft: (draft, action) => panel.open(targetOf(draft, action)).openDraft(draft),
    close: () => panel.close(),
    has: (target) => panel.has(target),
    resume: () => panel.resume(),
    pick: (index) => panel.pick(index),
    dispose() {
      panel.dispose();
      for (const remove of removers) remove();
    },
  };
}
