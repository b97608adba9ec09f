import { Download, Undo2, Upload } from 'lucide';
import type { VNode } from 'preact';
import type { ActionResult, Report } from '../../api/import-api.ts';
import { isOfStoredRows } from '../../api/markers.ts';
import { Button, DownloadLink } from '../../ui/controls.tsx';
import { FailureNotice, Notice } from '../../ui/notices.tsx';
import type { HostMap } from '../host.ts';
import type { Session } from '../session.ts';
import { previewOf, type RunState, sourceOf, type Task, validRowsOffered } from '../state.ts';
import { say } from '../words.ts';
import type { SettingProps } from './reading-settings.tsx';
import { RemediesView } from './remedies.tsx';
import { countsText, dateFormatText } from './texts.ts';
import { PickedRow, Violations } from './violations.tsx';

type Reported = Extract<RunState, { step: 'reported' }>;

/** Settings are offered only for the file that is on screen. */
function settingsFor(session: Session, { source }: Task): SettingProps | undefined {
  const state = session.store.state.value;
  if (!source || source !== sourceOf(state)) return undefined;
  return { preview: previewOf(state), choices: source.choices, onChange: (changes) => void session.retryWith(changes) };
}

function Summary({ result, report }: { result: ActionResult; report: Report }): VNode {
  const { status, invalid, rows } = report;
  if (status === 'rejected') {
    const verdict = invalid > 0 ? say('panel.rejected', { invalid, rows }) : say('panel.doesNotFit');
    return <Notice level="error">{result.errors ? `${verdict} ${say('panel.nothingImported')}` : verdict}</Notice>;
  }
  if (isOfStoredRows(report)) return <Notice level="success">{say('panel.storedValid', { count: rows })}</Notice>;
  return (
    <Notice level={status === 'partial' ? 'warning' : 'success'}>
      {say(report.import_id ? 'panel.imported' : 'panel.valid', { counts: countsText(report) })}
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

function NextSteps({ session, run }: { session: Session; run: Reported }): VNode {
  // The workbook comes after the CSV, where there is one.
  const rejectedRows = run.result.links.findLast(({ rel }) => rel === 'rejected-rows' || rel === 'rejected-workbook');
  const undo = run.result.links.find(({ rel }) => rel === 'undo');
  const count = session.target.action.type === 'import' ? validRowsOffered(session.store.state.value) : 0;
  return (
    <div class="buttons">
      {rejectedRows && (
        <DownloadLink icon={Download} href={session.api.downloadUrl(rejectedRows.href)}>
          {say('panel.rejectedRows')}
        </DownloadLink>
      )}
      {count > 0 && (
        <Button icon={Upload} onClick={() => session.send('importValid')}>
          {say('panel.importValid', { count })}
        </Button>
      )}
      {undo && (
        <Button icon={Undo2} onClick={() => session.askToUndo(undo.href, run.task.fileName ?? '')}>
          {say('panel.undo')}
        </Button>
      )}
    </div>
  );
}

function ReportView({ session, run, map }: { session: Session; run: Reported; map: HostMap }): VNode {
  const { result, picked } = run;
  const report = result.report as Report;
  const remarks = result.messages.filter(({ level }) => level === 'info');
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
        settings={report.import_id ? undefined : settingsFor(session, run.task)}
      />
      <NextSteps session={session} run={run} />
    </>
  );
}

export function OutcomeView({ session, map }: { session: Session; map: HostMap }): VNode | null {
  const state = session.store.state.value;
  const { run } = state;
  if (run.step === 'idle' || run.step === 'running') return null;
  const { fileName, source } = run.task;
  const settings = settingsFor(session, run.task);
  const isOfChosenFile = !!source && source.file === sourceOf(state)?.file;
  return (
    <div class="part outcome">
      {fileName && !isOfChosenFile && <strong>{say('panel.resultOf', { file: fileName })}</strong>}
      {run.step === 'failed' && <FailureNotice failure={run.failure} />}
      {run.step === 'failed' && settings && <RemediesView {...settings} message={run.failure} />}
      {run.step === 'reported' && <ReportView session={session} run={run} map={map} />}
      {run.step === 'undone' && (
        <Notice level="success">
          {say('panel.undone', { removed: run.result.removed, restored: run.result.restored })}
        </Notice>
      )}
    </div>
  );
}
