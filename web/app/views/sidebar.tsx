import { type Signal, useSignal } from '@preact/signals';
import { FileClock, type IconNode, Layers, TriangleAlert, Zap } from 'lucide';
import type { ComponentChildren, VNode } from 'preact';
import { useEffect } from 'preact/hooks';
import type { RenderedDiagnostic } from '../../../src/projects/diagnostic.ts';
import type { DraftList } from '../../import-panel/index.ts';
import { Icon } from '../../ui/controls.tsx';
import type { ImportDrawer } from '../import-drawer.ts';
import type { Launcher } from '../launcher.ts';
import { isPhone, type Page } from '../page.ts';
import type { Results } from '../results.tsx';
import type { RowTable } from '../table/row-table.ts';
import { say } from '../words.ts';
import { ActionsTab } from './actions-tab.tsx';
import { DraftsTab } from './drafts-tab.tsx';
import { LayersTab } from './layers-tab.tsx';

export type TabName = 'layers' | 'actions' | 'drafts' | 'problems';

export interface SidebarProps {
  page: Page;
  launcher: Launcher;
  drawer: ImportDrawer;
  results: Results;
  table: RowTable;
  /** On a phone it may be none. */
  openTab: Signal<TabName | undefined>;
}

interface Tab {
  name: TabName;
  icon: IconNode;
  content: ComponentChildren;
  badge?: ComponentChildren;
}

/** The count is of the drafts that wait for the user's approval. */
function draftsTab(list: DraftList, drawer: ImportDrawer): Tab {
  return {
    name: 'drafts',
    icon: FileClock,
    badge: list.to_approve_count > 0 && <span class="badge running">{list.to_approve_count}</span>,
    content: <DraftsTab list={list} onOpen={(draft) => drawer.openDraft(draft)} />,
  };
}

function problemsTab(diagnostics: RenderedDiagnostic[]): Tab {
  const hasError = diagnostics.some(({ severity }) => severity === 'error');
  return {
    name: 'problems',
    icon: TriangleAlert,
    badge: <span class={hasError ? 'badge failed' : 'badge running'}>{diagnostics.length}</span>,
    content: diagnostics.map(({ severity, file, line, column, message }) => (
      <div class={`notice ${severity}`}>
        <div>
          {message}
          <code>{`${file}:${line}:${column}`}</code>
        </div>
      </div>
    )),
  };
}

/** Only administrators get any. The map works without them. */
function useDiagnostics({ project, api }: Page): RenderedDiagnostic[] {
  const diagnostics = useSignal<RenderedDiagnostic[]>([]);
  useEffect(() => {
    const load = async (): Promise<void> => {
      diagnostics.value = await api.diagnostics().catch(() => []);
    };
    if (project.user.isAdministrator) void load();
  }, [api]);
  return diagnostics.value;
}

/** The layers, the actions, the drafts and, for administrators, the project's problems. On a phone it is a sheet that folds away. */
export function Sidebar({ page, launcher, drawer, results, table, openTab }: SidebarProps): VNode {
  const diagnostics = useDiagnostics(page);
  const tabs: Tab[] = [
    { name: 'layers', icon: Layers, content: <LayersTab page={page} launcher={launcher} table={table} /> },
    { name: 'actions', icon: Zap, content: <ActionsTab page={page} launcher={launcher} results={results} /> },
  ];
  const drafts = drawer.drafts.value;
  if (drafts && (drafts.drafts.length > 0 || drafts.to_approve_count > 0 || openTab.value === 'drafts')) {
    tabs.push(draftsTab(drafts, drawer));
  }
  if (diagnostics.length > 0) tabs.push(problemsTab(diagnostics));
  const toggle = (name: TabName): void => {
    openTab.value = isPhone() && openTab.value === name ? undefined : name;
  };
  return (
    <aside class="sidebar" aria-label={say('page.sidebar')}>
      <nav class="tabs">
        {tabs.map(({ name, icon, badge }) => (
          <button
            key={name}
            type="button"
            aria-controls={`panel-${name}`}
            aria-expanded={openTab.value === name}
            onClick={() => toggle(name)}
          >
            <Icon node={icon} />
            {say(`page.${name}`)}
            {badge}
          </button>
        ))}
      </nav>
      {tabs.map(({ name, content }) => (
        <section
          key={name}
          id={`panel-${name}`}
          class="panel"
          hidden={openTab.value !== name}
          tabIndex={0}
          aria-label={say(`page.${name}`)}
        >
          {content}
        </section>
      ))}
    </aside>
  );
}
