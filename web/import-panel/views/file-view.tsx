import { FileUp, Trash2 } from 'lucide';
import type { VNode } from 'preact';
import type { Preview } from '../../api/import-api.ts';
import { Button, Icon, IconButton, Table } from '../../ui/controls.tsx';
import { FailureNotice, Notice } from '../../ui/notices.tsx';
import type { Draft } from '../draft.ts';
import type { Session } from '../session.ts';
import { type Choices, isPending } from '../state.ts';
import { say } from '../words.ts';
import { ColumnsView, CrsField, columnLabel } from './columns-view.tsx';
import { ReadingSettings } from './reading-settings.tsx';
import { RemediesView } from './remedies.tsx';
import { dateFormatText, delimiterText, sizeText } from './texts.ts';

function DropZone({ file, onChoose }: { file?: Draft; onChoose(files: File[]): void }): VNode {
  const take = (input: HTMLInputElement): void => {
    onChoose([...(input.files ?? [])]);
    // The same file may be chosen again once it has been corrected.
    input.value = '';
  };
  return (
    <label class={file ? 'drop chosen' : 'drop'}>
      <input type="file" multiple class="unseen" onChange={(event) => take(event.currentTarget)} />
      <Icon node={FileUp} />
      <span>
        <strong>{file ? file.name : say('panel.drop')}</strong>
        <small>{file ? `${sizeText(file.size)} · ${say('panel.anotherFile')}` : say('panel.formats')}</small>
      </span>
    </label>
  );
}

function RememberedView({ choices, onForget }: { choices: Choices; onForget(): void }): VNode {
  const { columns = {}, geometry, source_srid, date_format } = choices;
  const facts = Object.entries(columns).map(([name, value]) => ({ name: columnLabel(name), value }));
  if (geometry) facts.push({ name: say('panel.position'), value: say(`panel.position.${geometry}`) });
  if (source_srid) facts.push({ name: say('control.source_srid'), value: source_srid });
  if (date_format) facts.push({ name: say('control.date_format'), value: dateFormatText(date_format) });
  return (
    <div class="notice remembered">
      <div>
        {say('panel.remembered')}
        <small>{facts.map((fact) => say('panel.rememberedValue', fact)).join(' · ')}</small>
      </div>
      <Button onClick={onForget}>{say('panel.forget')}</Button>
    </div>
  );
}

/** `isFolded`: the rows have been edited since, which only the grid shows. */
function PreviewView({
  preview: { detected, headers, rows },
  isFolded,
}: {
  preview: Preview;
  isFolded: boolean;
}): VNode {
  const { format, encoding, delimiter, sheet, header_line } = detected;
  const facts = [
    format.toUpperCase(),
    encoding,
    delimiter && delimiterText(delimiter),
    sheet,
    detected.source_layer,
    header_line && say('panel.headerOn', { line: header_line }),
  ];
  return (
    <>
      <ul class="chips" aria-label={say('panel.detected')}>
        {facts.filter(Boolean).map((fact) => (
          <li>{fact}</li>
        ))}
      </ul>
      <details class="preview" open={!isFolded}>
        <summary>{say('panel.firstRows')}</summary>
        <Table
          label={say('panel.firstRows')}
          headings={[say('panel.line'), ...headers.map((header) => header || '–')]}
          rows={rows.map(({ line, cells }) => [line, ...cells])}
        />
      </details>
    </>
  );
}

export function FileView({ session }: { session: Session }): VNode {
  const state = session.store.state.value;
  const { file } = state;
  const { document, checked, progress } = state.review;
  const { reading } = session;
  const onChange = (changes: Choices): void => reading.change(changes);
  // Without a preview there are no columns, beside which this control usually stands.
  const asksForCrs =
    file.step === 'refused' &&
    !file.preview &&
    (file.failure.settings?.includes('source_srid') || !!file.source.choices.source_srid);
  const chosen = file.step === 'none' ? undefined : file;
  const isReported = ({ code }: { code: string }): boolean =>
    !!checked?.report.violations.some((violation) => violation.code === code);
  const heading = (
    <div class="chosen-file">
      <DropZone file={chosen?.source.draft} onChoose={(files) => reading.choose(files)} />
      {document?.can.delete && (
        <IconButton icon={Trash2} label={say('review.delete')} onClick={() => session.askToDelete(document)} />
      )}
    </div>
  );
  if (document?.can.approve || session.target.isOnlyToApprove) {
    return 'failure' in file && file.failure ? (
      <FailureNotice failure={file.failure} />
    ) : (
      <strong>{document?.file_name}</strong>
    );
  }
  if (isPending(state)) return <div class="file-step">{heading}</div>;
  return (
    <div class="file-step" aria-busy={file.step === 'reading' || !!progress}>
      {heading}
      {file.step === 'none' && file.failure && <FailureNotice failure={file.failure} />}
      {file.step === 'none' && file.wereSeveralDropped && <Notice level="error">{say('panel.oneFileOnly')}</Notice>}
      {file.step === 'reading' && !file.preview && <p class="muted">{say('panel.reading')}</p>}
      {file.step === 'refused' && <FailureNotice failure={file.failure} />}
      {file.step === 'refused' && (
        <RemediesView message={file.failure} onlyChoices choices={file.source.choices} onChange={onChange} />
      )}
      {asksForCrs && <CrsField choices={file.source.choices} onChange={onChange} />}
      {file.step === 'read' &&
        file.preview.warnings
          .filter((warning) => !isReported(warning))
          .map((warning) => (
            <Notice level="warning">
              {warning.label}
              <RemediesView message={warning} onlyChoices choices={file.source.choices} onChange={onChange} />
            </Notice>
          ))}
      {chosen?.source.remembered && (
        <RememberedView choices={chosen.source.remembered} onForget={() => reading.forget()} />
      )}
      {chosen?.preview && <PreviewView preview={chosen.preview} isFolded={!!document?.edit_count} />}
      {chosen?.preview && <ColumnsView preview={chosen.preview} choices={chosen.source.choices} onChange={onChange} />}
      {chosen && (
        <ReadingSettings
          preview={chosen.preview}
          choices={chosen.source.choices}
          failure={file.step === 'refused' ? file.failure : undefined}
          onChange={onChange}
        />
      )}
    </div>
  );
}
