// Our buttons in Lizmap's popups, and in its panel about a layer.
import { render, type VNode } from 'preact';
import type { Offer } from '../../src/http/lizmap/page-routes.ts';
import type { Launcher, Place } from '../app/launcher.ts';
import type { ActionPage } from '../app/page.ts';
import { ActionButton } from '../app/views/action-button.tsx';
import { say } from '../app/words.ts';
import { lizMap } from './lizmap-page.ts';
import { appendDiv, isolate } from './styles.ts';

const SELECTOR_TEMPLATE = 'lizmap-action-item-list';

interface Props {
  page: ActionPage;
  launcher: Launcher;
  place: Place;
}

/** It has the classes and the value of Lizmap's own button, which themes and scripts rely on. */
function PopupButton({ page, launcher, place }: Props): VNode {
  const { action, layerId, featureId } = place;
  const { isActive } = launcher.statusOf(place);
  const icon = action.icon || (action.type === 'sql' ? 'icon-play' : 'icon-upload');
  return (
    <button
      type="button"
      class={`btn btn-mini btn-sm popup-action ${isActive ? 'btn-primary' : ''}`}
      title={action.title}
      aria-label={action.title}
      aria-pressed={isActive}
      value={[action.name, layerId, featureId].join('.')}
      onClick={() => launcher.click(place)}
    >
      {icon.includes('media/') ? <img alt="" src={page.api.mediaUrl(icon)} /> : <i class={icon} />}
    </button>
  );
}

function fillPopup(page: ActionPage, launcher: Launcher, container: ParentNode | null): void {
  for (const feature of container?.querySelectorAll<HTMLElement>('.lizmapPopupSingleFeature') ?? []) {
    const { layerId, featureId } = feature.dataset;
    const layer = page.project.layers.find(({ id }) => id === layerId);
    const toolbar = feature.querySelector('lizmap-feature-toolbar div.feature-toolbar');
    if (!layer || !featureId || !toolbar || toolbar.querySelector('.qgs-actions-buttons')) continue;
    for (const lizmapButton of toolbar.querySelectorAll('.popup-action')) lizmapButton.remove();
    const featureName = say('page.featureName', { layer: layer.title, name: featureId });
    const buttons = page.client.getActions('feature', layer.id).map((action) => {
      const place = { action, layerId: layer.id, featureId, featureName };
      return <PopupButton key={action.name} page={page} launcher={launcher} place={place} />;
    });
    render(buttons, appendDiv(toolbar, 'qgs-actions-buttons'));
  }
}

export function addPopupButtons(page: ActionPage, launcher: Launcher): void {
  const fill = (containerId: string): void => fillPopup(page, launcher, document.getElementById(containerId));
  // Lizmap calls this only where the project has a `.qgs.action`, but before the listeners of editors' scripts.
  lizMap.mainLizmap.action.addPopupActionButton = (_action, _layerId, _featureId, containerId) => fill(containerId);
  lizMap.events.on({ lizmappopupdisplayed: ({ containerId }) => fill(containerId) });
  fillPopup(page, launcher, document);
}

/** Lizmap's selector of a layer's actions fails without its template, which comes only with a `.qgs.action`. */
function ensureSelectorTemplate(): void {
  if (document.getElementById(SELECTOR_TEMPLATE)) return;
  const template = document.createElement('template');
  template.id = SELECTOR_TEMPLATE;
  const parts = { select: ['action-select'], button: ['action-run-button', 'action-deactivate-button'] };
  for (const [tagName, classNames] of Object.entries(parts)) {
    for (const className of classNames) {
      template.content.append(Object.assign(document.createElement(tagName), { className }));
    }
  }
  document.body.append(template);
}

/** They take the place of Lizmap's selector, under its heading. */
export function addLayerButtons(page: ActionPage, launcher: Launcher, layers: Offer['layers']): void {
  ensureSelectorTemplate();
  let shown: HTMLElement | undefined;
  lizMap.events.on({
    lizmapswitcheritemselected({ name }) {
      const layer = layers.find((candidate) => candidate.name === name);
      const selector = document.querySelector('#sub-dock lizmap-action-selector');
      if (!layer || !selector) return;
      const host = appendDiv(new DocumentFragment(), 'qgs-actions-layer');
      selector.replaceWith(host);
      const buttons = page.client.getActions('layer', layer.id).map((action) => {
        const place = { action, layerId: layer.id, featureId: null };
        return <ActionButton key={action.name} page={page} launcher={launcher} place={place} />;
      });
      if (shown) render(null, shown);
      shown = isolate(host);
      render(buttons, shown);
    },
  });
}
