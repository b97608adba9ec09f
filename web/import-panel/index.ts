// Published as `qgs-actions/import-panel`.
import { h, render } from 'preact';
import baseStyles from '../ui/base.css?inline';
import type { Host, MountOptions, PanelHandle } from './host.ts';
import panelStyles from './panel.css?inline';
import { Panel } from './panel.ts';
import { PanelView } from './views/panel-view.tsx';

export type { Marker } from '../api/markers.ts';
export type { Host, HostMap, MountOptions, PanelAction, PanelEvent, PanelHandle, Target } from './host.ts';

/** Puts the import panel into an element of any page. It shows nothing until an action is opened. */
export function mount(element: Element, host: Host, options: MountOptions = {}): PanelHandle {
  // A shadow root keeps styles apart both ways, and a strict content policy allows a constructed style sheet.
  const container = document.createElement('qgs-import-panel');
  const root = container.attachShadow({ mode: 'open' });
  const styles = new CSSStyleSheet();
  styles.replaceSync(baseStyles + panelStyles);
  root.adoptedStyleSheets = [styles];
  element.append(container);

  const panel = new Panel(host, options);
  render(h(PanelView, { panel }), root);
  return {
    open: (target) => void panel.open(target),
    close: () => panel.close(),
    has: (target) => panel.has(target),
    resume: () => panel.resume(),
    pick: (index) => panel.pick(index),
    dispose() {
      panel.dispose();
      render(null, root);
      container.remove();
    },
  };
}
