import type { VNode } from 'preact';
import { EditorHtml } from '../editor-html.tsx';
import type { Launcher } from '../launcher.ts';
import type { ActionPage } from '../page.ts';
import type { Results } from '../results.tsx';
import { say } from '../words.ts';
import { ActionList } from './action-button.tsx';

interface Props {
  page: ActionPage;
  launcher: Launcher;
  results: Results;
}

export function ActionsTab({ page, launcher, results }: Props): VNode {
  const details = results.details.value;
  if (page.project.actions.length === 0) return <p class="muted">{say('page.noActions')}</p>;
  return (
    <>
      {details && (
        <section class="action-details card" tabIndex={0} aria-label={say('page.result')}>
          <h3>{details.title}</h3>
          <EditorHtml html={details.html} />
        </section>
      )}
      <ActionList page={page} launcher={launcher} title={say('page.projectActions')} layerId={null} />
      {page.project.layers.map(({ id, title }) => (
        <ActionList key={id} page={page} launcher={launcher} title={title} layerId={id} />
      ))}
      {page.client.getActions('feature').length > 0 && <p class="muted">{say('page.featureHint')}</p>}
    </>
  );
}
