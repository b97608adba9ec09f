import { Table } from 'lucide';
import type { VNode } from 'preact';
import { Button } from '../../ui/controls.tsx';
import type { HostMap } from '../host.ts';
import { say } from '../words.ts';

interface Props {
  map: HostMap;
  layerId?: string | null;
  importId?: string;
  isLink?: boolean;
}

/** Opens an import's rows, as they are stored now, where the host has a table of their layer. */
export function TableButton({ map, layerId, importId, isLink }: Props): VNode | null {
  const table = map.table?.();
  if (!layerId || !importId || !table?.has(layerId)) return null;
  const look = isLink ? { kind: 'link' } : { icon: Table };
  return (
    <Button {...look} onClick={() => table.open(layerId, importId)}>
      {say('panel.showInTable')}
    </Button>
  );
}
