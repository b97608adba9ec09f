import { Download, Table2, Upload } from 'lucide';
import type { ComponentChildren, VNode } from 'preact';
import type { ActionResult, Report } from '../../api/import-api.ts';
import { isOfStoredRows } from '../../api/markers.ts';
import { Button, DownloadLink } from '../../ui/controls.tsx';
import { Notice } from '../../ui/notices.tsx';
import { changesLink } from '../grid/session-grid.ts';
import type { HostMap } from '../host.ts';
import type { Session } from '../session.ts';
import { validRowsOffered } from '../state.ts';
import { say } from '../words.ts';
import type { SettingProps } from './reading-settings.tsx';
import { TableButton } from './table-button.tsx';
import { countsText, dateFormatText } from './texts.ts';
import { PickedRow, Violations } from './violations.tsx';

interface Props {
  session: Session;
  result: ActionResult;
  map: HostMap;
  /** It is about the draft on screen, whose rows are in the grid. */
  isOfDraft: boolean;
  settings?: SettingProps;
  /** The index of the marker that the user clicked. */
  picked?: number;
  /** Further buttons. */
  children?: ComponentChildren;
}

function Summary({ result, report }: { result: ActionResult; report: Report }): VNode {
  const { status, invalid, rows } = report;
  if (status === 'rejected') {
    const verdict = invalid > 0 ? say('panel.rejected', { invalid, rows }) : say('panel.doesNotFit');
    return <Notice level="error">{result.errors ? `${verdict} ${say('panel.nothingImported')}` : verdict}</Notice>;
  }
  if (isOfStoredRows(report)) return <Notice level="success">{say('panel.storedValid', { count: rows })}</Notice>;
  const counts = countsText(report);
  if (invalid > 0 && !report.import_id) return <Notice level="warning">{say('review.wouldGive', { counts })}</Notice>;
  return (
    <Notice level={status === 'partial' ? 'warning' : 'success'}>
      {say(report.import_id ? 'panel.imported' : 'panel.valid', { counts })}
    </Notice>
  );
}

function Conventions({ report }: { report: Report }): VNode | null {
  const conventions = Object.entries(report.detected.conventions ?? {});
  if (conventions.length === 0) return null;
  return (
    <ul class="chips" aria-label={say('panel.detected')}>
      {conventions.map(([header, { date_format }]) => (
        <li key={header}>
          {header} · {date_format ? dateFormatText(date_format) : say('panel.decimalCommas')}
        </li>
      ))}
    </ul>
  );
}

function Omissions({ report: { absent_fields, unused_columns } }: { report: Report }): VNode {
  return (
    <>
      {absent_fields && <small>{say('review.absentFields', { fields: absent_fields.join(', ') })}</small>}
      {unused_columns && <small>{say('review.unusedColumns', { columns: unused_columns.join(', ') })}</small>}
    </>
  );
}

export function ReportView({ session, result, map, isOfDraft, settings, picked, children }: Props): VNode {
  const report = result.report as Report;
  const { action, layerId } = session.target;
  // The first message of a pending file says what the notice above it does.
  const messages = report.status === 'pending' ? result.messages.slice(1) : result.messages;
  const remarks = messages.filter(({ level }) => level === 'info');
  // The workbook comes after the CSV, where there is one.
  const rejectedRows = result.links.findLast(({ rel }) => rel === 'rejected-rows' || rel === 'rejected-workbook');
  const mayImport = isOfDraft && action.type === 'import';
  const count = mayImport ? validRowsOffered(session.store.state.value) : 0;
  const needsApproval = session.store.state.value.review.document?.needs_approval;
  return (
    <>
      <Summary result={result} report={report} />
      {picked !== undefined && <PickedRow result={result} report={report} index={picked} />}
      <Conventions report={report} />
      {remarks.map(({ text }) => (
        <Notice level="info">{text}</Notice>
      ))}
      <Violations
        result={result}
        report={report}
        map={map}
        grid={isOfDraft ? session.grid : undefined}
        settings={settings}
      />
      <Omissions report={report} />
      <div class="buttons">
        {rejectedRows && (
          <DownloadLink icon={Download} href={session.api.downloadUrl(rejectedRows.href)}>
            {say('panel.rejectedRows')}
          </DownloadLink>
        )}
        {count > 0 && (
          <Button icon={Upload} onClick={() => session.send('importValid')}>
            {say(needsApproval ? 'review.submitValid' : 'panel.importValid', { count })}
          </Button>
        )}
        <ChangesButton session={session} result={result} isOfDraft={isOfDraft} />
        <TableButton map={map} layerId={action.targetLayerId ?? layerId} importId={report.import_id} />
        {children}
      </div>
    </>
  );
}

/** A draft's changes are in its grid already, so they are only offered as a download. */
function ChangesButton({ session, result, isOfDraft }: Pick<Props, 'session' | 'result' | 'isOfDraft'>): VNode | null {
  const href = changesLink(result);
  const { run } = session.store.state.value;
  if (!href) return null;
  if (isOfDraft || run.step !== 'reported') {
    return (
      <DownloadLink icon={Download} href={session.api.downloadUrl(href)}>
        {say('grid.changes')}
      </DownloadLink>
    );
  }
  return (
    <Button icon={Table2} onClick={() => session.grid.openChanges(href, run.task.fileName ?? '', result)}>
      {say('grid.changes')}
    </Button>
  );
}
