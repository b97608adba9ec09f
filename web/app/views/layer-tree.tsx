import { useSignal } from '@preact/signals';
import { Info, Table } from 'lucide';
import { unByKey } from 'ol/Observable.js';
import type { VNode } from 'preact';
import { useLayoutEffect } from 'preact/hooks';
import type { LayerView } from '../../../src/http/map/project-view.ts';
import type { TreeNode } from '../../../src/projects/project.ts';
import { Icon, IconButton } from '../../ui/controls.tsx';
import { putTickedInAddress, tickedInAddress } from '../address.ts';
import type { Page } from '../page.ts';
import { say } from '../words.ts';
import { Legend, soleSymbolOf } from './legend.tsx';
import { Swatch } from './swatch.tsx';

/** Why the layer is not drawn, or not whole. */
function noteOf({ layers, map }: Page, { id, source, isDrawnByQgis }: LayerView): string {
  if (source.kind === 'unsupported' && !isDrawnByQgis) return say('page.notDrawn', { reason: source.reason });
  const layer = layers.get(id);
  if (!layer) return say('page.noGeometry');
  if (!layer.getVisible()) return '';
  if (!layer.isVisible(map.getView())) return say('page.outOfScale');
  return layer.get(isDrawnByQgis ? 'pictureNote' : 'note') ?? '';
}

function Note({ page, layer }: { page: Page; layer: LayerView }): VNode | null {
  const note = useSignal(noteOf(page, layer));
  useLayoutEffect(() => {
    const drawn = page.layers.get(layer.id);
    if (!drawn) return undefined;
    const update = (): void => {
      note.value = noteOf(page, layer);
    };
    const listeners = [page.map.on('moveend', update), drawn.on('propertychange', update)];
    return () => unByKey(listeners);
  }, [page, layer]);
  return note.value ? <p class="note">{note.value}</p> : null;
}

interface TreeProps {
  page: Page;
  onAbout(layer: LayerView): void;
  onTable(layer: LayerView): void;
}

interface ItemProps extends TreeProps {
  node: TreeNode;
  /** The nodes that ticking this one unticks. */
  rivals: TreeNode[];
  ticked: ReadonlySet<TreeNode>;
  onTick(node: TreeNode, rivals: TreeNode[], isTicked: boolean): void;
}

function Item(props: ItemProps): VNode | null {
  const { page, node, rivals, ticked, onTick, onAbout, onTable } = props;
  const checkbox = (
    <input
      type="checkbox"
      checked={ticked.has(node)}
      onChange={(event) => onTick(node, rivals, event.currentTarget.checked)}
    />
  );
  if (node.kind === 'group') {
    return (
      <li>
        <div class="row group">
          <label>
            {checkbox}
            {node.title}
          </label>
        </div>
        <ul>
          {node.children.map((child) => (
            <Item {...props} node={child} rivals={node.exclusive ? node.children : []} />
          ))}
        </ul>
      </li>
    );
  }
  const layer = page.layers.view(node.layerId) as LayerView;
  if (!layer.displayInLegend) return null;
  const symbol = soleSymbolOf(layer);
  const swatch = symbol && <Swatch symbol={symbol} />;
  const about = say('page.about', { layer: layer.title });
  return (
    <li>
      <div class="row">
        {page.layers.get(layer.id) ? (
          <label>
            {checkbox}
            {swatch}
            {layer.title}
          </label>
        ) : (
          <span class="undrawn">
            {swatch}
            {layer.title}
          </span>
        )}
        {layer.hasTable && (
          <IconButton
            icon={Table}
            label={say('table.ofLayer', { layer: layer.title })}
            onClick={() => onTable(layer)}
          />
        )}
        <button
          type="button"
          class="plain"
          title={about}
          aria-label={about}
          data-layer={layer.id}
          onClick={() => onAbout(layer)}
        >
          <Icon node={Info} />
        </button>
      </div>
      <Note page={page} layer={layer} />
      <Legend layer={layer} api={page.api} />
    </li>
  );
}

/** A layer is drawn when it and every group above it are ticked. */
function showTicked(page: Page, nodes: TreeNode[], ticked: ReadonlySet<TreeNode>, isGroupShown = true): void {
  for (const node of nodes) {
    const isShown = isGroupShown && ticked.has(node);
    if (node.kind === 'group') showTicked(page, node.children, ticked, isShown);
    else page.layers.get(node.layerId)?.setVisible(isShown);
  }
}

export function LayerTree({ page, onAbout, onTable, isHidden }: TreeProps & { isHidden: boolean }): VNode {
  const { tree } = page.project;
  const ticked = useSignal(tickedInAddress(tree));
  useLayoutEffect(() => showTicked(page, tree, ticked.value), [page, ticked.value]);
  const onTick = (node: TreeNode, rivals: TreeNode[], isTicked: boolean): void => {
    const others = [...ticked.value].filter((other) => other !== node && !rivals.includes(other));
    ticked.value = new Set(isTicked ? [...others, node] : others);
    putTickedInAddress(tree, ticked.value);
  };
  return (
    <ul class="tree" hidden={isHidden}>
      {tree.map((node) => (
        <Item
          page={page}
          node={node}
          rivals={[]}
          ticked={ticked.value}
          onTick={onTick}
          onAbout={onAbout}
          onTable={onTable}
        />
      ))}
    </ul>
  );
}
