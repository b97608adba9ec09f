import { ChevronRight, X } from 'lucide';
import type { VNode } from 'preact';
import type { PopupContent, RelatedRows } from '../../../src/browsing/shapes.ts';
import type { FailureBody } from '../../../src/common/failure.ts';
import { Button, IconButton, Table } from '../../ui/controls.tsx';
import { FailureNotice, Notice } from '../../ui/notices.tsx';
import type { Launcher } from '../launcher.ts';
import type { Page } from '../page.ts';
import { cellTexts } from '../table/cells.ts';
import { ActionButton } from '../views/action-button.tsx';
import { say } from '../words.ts';
import type { Hit } from './hits.ts';

export interface Attributes {
  content?: PopupContent;
  failure?: FailureBody;
}

/** The fields by which people usually know a feature, the likeliest first. */
const NAMING_FIELDS = ['name', 'nom', 'title', 'titre', 'label', 'libelle', 'bezeichnung', 'code', 'ref'];

function featureNameOf({ layer, id }: Hit, content: PopupContent | undefined): string {
  const values = new Map(content?.columns.map(({ name }, at) => [name.toLowerCase(), content.cells[at]]));
  const name = NAMING_FIELDS.map((field) => values.get(field)).find(Boolean) ?? id;
  return say('page.featureName', { layer: layer.title, name: String(name) });
}

function AttributeTable({ content: { columns, cells } }: { content: PopupContent }): VNode {
  const texts = cellTexts(columns, cells);
  return (
    <table class="lizmapPopupTable">
      <tbody>
        {columns.map(({ name, title }, at) => (
          <tr key={name}>
            <th scope="row">{title}</th>
            <td>{texts[at]}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}

function Related({ related, onShowAll }: { related: RelatedRows; onShowAll(): void }): VNode {
  const { title, columns, rows, total, failure } = related;
  const headings = columns.map((column) => column.title);
  return (
    <details class="related" open={total > 0 || !!failure}>
      <summary>
        {title} {!failure && <span class="badge">{total}</span>}
      </summary>
      {failure && <Notice level="warning">{failure}</Notice>}
      {total === 0 && !failure && <p class="muted">{say('table.empty')}</p>}
      {total > 0 && (
        <>
          <Table label={title} headings={headings} rows={rows.map(({ cells }) => cellTexts(columns, cells))} />
          <Button kind="link" onClick={onShowAll}>
            {say('table.related', { count: total })}
          </Button>
        </>
      )}
    </details>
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
  onShowRelated(related: RelatedRows, featureName: string): void;
}

export function PopupView({ page, launcher, hit, attributes, position, onNext, onClose, onShowRelated }: Props): VNode {
  const { layer, id } = hit;
  const { content, failure } = attributes;
  const actions = id === undefined ? [] : page.client.getActions('feature', layer.id);
  const feature = { layerId: layer.id, featureId: id ?? null, featureName: featureNameOf(hit, content) };
  return (
    <>
      <div class="heading">
        <h2>{layer.title}</h2>
        {position && <span class="muted">{position}</span>}
        {position && <IconButton icon={ChevronRight} label={say('page.nextFeature')} onClick={onNext} />}
        <IconButton icon={X} label={say('browser.close')} onClick={onClose} />
      </div>
      <input type="hidden" class="lizmap-popup-layer-feature-id" value={`${layer.id}.${id}`} />
      <div class="scroll popup-body" tabIndex={0}>
        {actions.length > 0 && (
          <div class="feature-toolbar">
            {actions.map((action) => (
              <ActionButton
                key={action.name}
                page={page}
                launcher={launcher}
                place={{ action, ...feature }}
                isCompact
              />
            ))}
          </div>
        )}
        <div class="lizmapPopupDiv">
          {content && <AttributeTable content={content} />}
          {failure && <FailureNotice failure={failure} />}
        </div>
        {content?.related.map((related) => (
          <Related
            key={related.relationId}
            related={related}
            onShowAll={() => onShowRelated(related, feature.featureName)}
          />
        ))}
      </div>
    </>
  );
}
