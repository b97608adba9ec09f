import { Info } from 'lucide';
import type { LayerView } from '../../src/http/map/project-view.ts';
import type { TreeNode } from '../../src/projects/project.ts';
import { classesOf, swatch } from '../map/symbols.ts';
import type { Page } from '../page.ts';
import { type Child, h, iconButton } from '../ui/dom.ts';
import { words } from '../ui/words.ts';

const hasSymbols = ({ source, geometry }: LayerView): boolean => source.kind === 'postgres' && geometry !== 'none';

export function legendOf(layer: LayerView): Child {
  const classes = hasSymbols(layer) ? classesOf(layer).filter(({ label, visible }) => label && visible) : [];
  return (
    classes.length > 0 &&
    h(
      'ul',
      { class: 'legend' },
      classes.map(({ symbol, label }) => h('li', null, swatch(symbol), label)),
    )
  );
}

/** Why the layer is not drawn, or not whole. It keeps itself up to date. */
function noteOf({ layers, map }: Page, view: LayerView): HTMLElement {
  const { source } = view;
  const layer = layers.get(view.id);
  const note = h(
    'p',
    { class: 'note' },
    source.kind === 'unsupported' ? `${words.notDrawn} ${source.reason}` : !layer && words.noGeometry,
  );
  const update = (): void => {
    note.textContent = !layer?.getVisible()
      ? ''
      : layer.isVisible(map.getView())
        ? (layer.get('note') ?? '')
        : words.outOfScale;
  };
  if (layer) map.on('moveend', update);
  layer?.on('propertychange', update);
  return note;
}

/** The project's tree. A layer is drawn when it and every group above it are ticked. */
export function layerTree(page: Page, showLayer: (layer: LayerView) => void): HTMLElement {
  const { project, layers } = page;
  const boxes = new Map<TreeNode, HTMLInputElement>();

  function apply(nodes: TreeNode[] = project.tree, isShown = true): void {
    for (const node of nodes) {
      const box = boxes.get(node);
      if (box) box.checked = node.visible;
      if (node.kind === 'group') apply(node.children, isShown && node.visible);
      else layers.get(node.layerId)?.setVisible(isShown && node.visible);
    }
  }

  function checkbox(node: TreeNode, rivals: TreeNode[]): HTMLInputElement {
    const onchange = (): void => {
      for (const rival of rivals) rival.visible = false;
      node.visible = box.checked;
      apply();
    };
    const box = h('input', { type: 'checkbox', onchange });
    boxes.set(node, box);
    return box;
  }

  function item(node: TreeNode, rivals: TreeNode[]): Child {
    if (node.kind === 'group') {
      const children = node.children.map((child) => item(child, node.exclusive ? node.children : []));
      return h(
        'li',
        null,
        h('div', { class: 'row group' }, h('label', null, checkbox(node, rivals), node.title)),
        h('ul', null, children),
      );
    }
    const layer = layers.view(node.layerId) as LayerView;
    if (!layer.displayInLegend) return undefined;
    const [only, another] = hasSymbols(layer) ? classesOf(layer) : [];
    const name = [only && !another && !only.label && swatch(only.symbol), layer.title];
    const label = layers.get(layer.id)
      ? h('label', null, checkbox(node, rivals), name)
      : h('span', { class: 'undrawn' }, name);
    const about = iconButton(Info, words.about(layer.title), () => showLayer(layer));
    about.dataset.layer = layer.id;
    return h('li', null, h('div', { class: 'row' }, label, about), noteOf(page, layer), legendOf(layer));
  }

  const tree = h(
    'ul',
    { class: 'tree' },
    project.tree.map((node) => item(node, [])),
  );
  apply();
  return tree;
}
