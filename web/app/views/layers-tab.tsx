import { useSignal } from '@preact/signals';
import { ChevronLeft, Scan, Table } from 'lucide';
import type { VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { LayerView } from '../../../src/http/map/project-view.ts';
import { failureBodyOf } from '../../api/requests.ts';
import { Button } from '../../ui/controls.tsx';
import { FailureText } from '../../ui/notices.tsx';
import type { Launcher } from '../launcher.ts';
import type { Page } from '../page.ts';
import type { RowTable } from '../table/row-table.ts';
import { say } from '../words.ts';
import { ActionList } from './action-button.tsx';
import { LayerTree } from './layer-tree.tsx';
import { Approximations, Legend } from './legend.tsx';

interface Props {
  page: Page;
  launcher: Launcher;
  table: RowTable;
}

async function zoomToLayer({ api, client, messages }: Page, layerId: string): Promise<void> {
  try {
    const extent = await api.extent4326(layerId);
    if (extent) client.zoomToDegrees(extent);
  } catch (error) {
    messages.add('error', <FailureText failure={failureBodyOf(error)} />);
  }
}

function LayerInfo({ page, launcher, table, layer, onBack }: Props & { layer: LayerView; onBack(): void }): VNode {
  return (
    <div class="layer-info">
      <Button icon={ChevronLeft} kind="plain" onClick={onBack}>
        {say('page.allLayers')}
      </Button>
      <h2>{layer.title}</h2>
      {layer.abstract && <p class="muted">{layer.abstract}</p>}
      <Legend layer={layer} api={page.api} />
      <Approximations layer={layer} found={page.layers.get(layer.id)?.get('approximations')} />
      {['postgres', 'file'].includes(layer.source.kind) && page.layers.get(layer.id) && (
        <Button icon={Scan} onClick={() => zoomToLayer(page, layer.id)}>
          {say('page.zoomToLayer')}
        </Button>
      )}
      {layer.hasTable && (
        <Button icon={Table} onClick={() => table.openLayer(layer.id)}>
          {say('table.open')}
        </Button>
      )}
      <ActionList page={page} launcher={launcher} title={say('page.actions')} layerId={layer.id} />
    </div>
  );
}

/** The tree, or in its place what there is to know about one layer. */
export function LayersTab({ page, launcher, table }: Props): VNode {
  const visit = useSignal<{ layer: LayerView; isOpen: boolean }>();
  const element = useRef<HTMLDivElement>(null);
  const { layer, isOpen = false } = visit.value ?? {};
  useLayoutEffect(() => {
    if (!layer) return;
    const selector = isOpen ? '.layer-info button' : `[data-layer="${CSS.escape(layer.id)}"]`;
    element.current?.querySelector<HTMLElement>(selector)?.focus();
  }, [layer, isOpen]);
  const show = (shown: LayerView, opens: boolean): void => {
    visit.value = { layer: shown, isOpen: opens };
  };
  return (
    <div ref={element}>
      <LayerTree
        page={page}
        isHidden={isOpen}
        onAbout={(chosen) => show(chosen, true)}
        onTable={({ id }) => table.openLayer(id)}
      />
      {layer && isOpen && (
        <LayerInfo page={page} launcher={launcher} table={table} layer={layer} onBack={() => show(layer, false)} />
      )}
    </div>
  );
}
