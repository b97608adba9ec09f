import { ChevronRight, X } from 'lucide';
import type { VNode } from 'preact';
import type { FailureBody } from '../../../src/common/failure.ts';
import type { LayerView } from '../../../src/http/map/project-view.ts';
import { IconButton } from '../../ui/controls.tsx';
import { FailureNotice } from '../../ui/notices.tsx';
import type { Launcher } from '../launcher.ts';
import type { Page } from '../page.ts';
import { say } from '../words.ts';
import { ActionButton } from './action-button.tsx';

export interface Hit {
  layer: LayerView;
  id?: string | number;
}

export interface Attributes {
  properties?: Record<string, unknown>;
  failure?: FailureBody;
}

/** The fields by which people usually know a feature, the likeliest first. */
const NAMING_FIELDS = ['name', 'nom', 'title', 'titre', 'label', 'libelle', 'bezeichnung', 'code', 'ref'];

function featureNameOf({ layer, id }: Hit, properties: Record<string, unknown> = {}): string {
  const values = new Map(Object.entries(properties).map(([field, value]) => [field.toLowerCase(), value]));
  const name = NAMING_FIELDS.map((field) => values.get(field)).find(Boolean) ?? id;
  return say('page.featureName', { layer: layer.title, name: String(name) });
}

function valueText(value: unknown): string {
  if (value === null) return '';
  if (typeof value === 'boolean') return say(value ? 'page.yes' : 'page.no');
  return typeof value === 'object' ? JSON.stringify(value) : String(value);
}

function AttributeTable({ layer, properties }: { layer: LayerView; properties: Record<string, unknown> }): VNode {
  const shown = Object.entries(properties).filter(([name]) => name !== 'import_metadata');
  return (
    <table class="lizmapPopupTable">
      <tbody>
        {shown.map(([name, value]) => (
          <tr key={name}>
            <th scope="row">{layer.fields.find((field) => field.name === name)?.alias ?? name}</th>
            <td>{valueText(value)}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}

interface Props {
  page: Page;
  launcher: Launcher;
  hit: Hit;
  attributes: Attributes;
  /** Such as "1/3", where several features lie under the click. */
  position?: string;
  onNext(): void;
  onClose(): void;
}

export function PopupView({ page, launcher, hit, attributes, position, onNext, onClose }: Props): VNode {
  const { layer, id } = hit;
  const { properties, failure } = attributes;
  const actions = id === undefined ? [] : page.client.getActions('feature', layer.id);
  const feature = { layerId: layer.id, featureId: id ?? null, featureName: featureNameOf(hit, properties) };
  return (
    <>
      <div class="heading">
        <h2>{layer.title}</h2>
        {position && <span class="muted">{position}</span>}
        {position && <IconButton icon={ChevronRight} label={say('page.nextFeature')} onClick={onNext} />}
        <IconButton icon={X} label={say('browser.close')} onClick={onClose} />
      </div>
      <input type="hidden" class="lizmap-popup-layer-feature-id" value={`${layer.id}.${id}`} />
      {actions.length > 0 && (
        <div class="feature-toolbar">
          {actions.map((action) => (
            <ActionButton key={action.name} page={page} launcher={launcher} place={{ action, ...feature }} isCompact />
          ))}
        </div>
      )}
      <div class="scroll lizmapPopupDiv" tabIndex={0}>
        {properties && <AttributeTable layer={layer} properties={properties} />}
        {failure && <FailureNotice failure={failure} />}
      </div>
    </>
  );
}
