import { Play } from 'lucide';
import type { VNode } from 'preact';
import { Icon } from '../../ui/controls.tsx';
import { BOOTSTRAP_ICONS } from '../bootstrap-icons.ts';
import type { Launcher, Place } from '../launcher.ts';
import type { ActionPage } from '../page.ts';

function ActionIcon({ page, name = '' }: { page: ActionPage; name?: string }): VNode {
  if (name.startsWith('media/')) return <img class="icon" alt="" src={page.api.mediaUrl(name)} />;
  const known = name.split(' ').map((part) => BOOTSTRAP_ICONS[part]);
  return <Icon node={known.find(Boolean) ?? Play} />;
}

interface Props {
  page: ActionPage;
  launcher: Launcher;
  place: Place;
  /** Only its icon, for a popup's toolbar. */
  isCompact?: boolean;
}

export function ActionButton({ page, launcher, place, isCompact }: Props): VNode {
  const { action, layerId, featureId } = place;
  const { isActive, isBusy } = launcher.statusOf(place);
  // Scripts read it as they do in Lizmap.
  const value = [layerId, featureId, action.name].filter((part) => part !== null).join('.');
  return (
    <button
      type="button"
      class={isCompact ? 'popup-action' : 'action'}
      title={action.title}
      value={value}
      data-action={action.name}
      aria-pressed={isActive}
      aria-busy={isBusy}
      onClick={() => launcher.click(place)}
    >
      <ActionIcon page={page} name={action.icon} />
      {isCompact ? (
        <span class="unseen">{action.title}</span>
      ) : (
        <span>
          <strong>{action.title}</strong>
          {action.description && <small>{action.description}</small>}
        </span>
      )}
    </button>
  );
}

interface ListProps {
  page: ActionPage;
  launcher: Launcher;
  title: string;
  /** Null for the project's own actions. */
  layerId: string | null;
}

export function ActionList({ page, launcher, title, layerId }: ListProps): VNode | null {
  const actions = page.client.getActions(layerId === null ? 'project' : 'layer', layerId);
  if (actions.length === 0) return null;
  return (
    <>
      <h3>{title}</h3>
      {actions.map((action) => (
        <ActionButton key={action.name} page={page} launcher={launcher} place={{ action, layerId, featureId: null }} />
      ))}
    </>
  );
}
