// The files that an import hands out.
import { useSignal } from '@preact/signals';
import { Download, FileSpreadsheet } from 'lucide';
import type { VNode } from 'preact';
import type { FailureBody } from '../../../src/common/failure.ts';
import type { ExportFormat } from '../../../src/exports/formats.ts';
import { saveFrom } from '../../api/download.ts';
import { failureBodyOf, withQuery } from '../../api/requests.ts';
import { Button, DownloadLink } from '../../ui/controls.tsx';
import { FailureNotice } from '../../ui/notices.tsx';
import type { Session } from '../session.ts';
import { say } from '../words.ts';

const FORMAT_TITLES: Record<ExportFormat, string> = {
  xlsx: 'Excel',
  csv: 'CSV',
  gpkg: 'GeoPackage',
  geojson: 'GeoJSON',
};

export function WorkbookTemplateLink({ session }: { session: Session }): VNode {
  const href = withQuery(session.api.templateUrl(session.address), { format: 'xlsx' });
  return (
    <DownloadLink icon={FileSpreadsheet} href={href}>
      {say('panel.workbookTemplate')}
    </DownloadLink>
  );
}

/** An export may take a while, or be refused, and a plain link would show neither. */
export function ExportView({ session }: { session: Session }): VNode {
  const isBusy = useSignal(false);
  const failure = useSignal<FailureBody | undefined>(undefined);
  async function save(format: string): Promise<void> {
    isBusy.value = true;
    failure.value = undefined;
    try {
      await saveFrom(session.api.exportUrl({ ...session.address, format }));
    } catch (error) {
      failure.value = failureBodyOf(error);
    } finally {
      isBusy.value = false;
    }
  }
  return (
    <details class="export">
      <summary>{say('panel.export')}</summary>
      <p role="status">{say(isBusy.value ? 'panel.exporting' : 'panel.exportHint')}</p>
      <div class="buttons">
        {Object.entries(FORMAT_TITLES).map(([format, title]) => (
          <Button icon={Download} isDisabled={isBusy.value} onClick={() => save(format)}>
            {title}
          </Button>
        ))}
      </div>
      {failure.value && <FailureNotice failure={failure.value} />}
    </details>
  );
}
