import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import type { ActionResult, Report, Violation } from '../../api/import-api.ts';
import { markersOf } from '../../api/markers.ts';
import { Button, Table } from '../../ui/controls.tsx';
import { Notice } from '../../ui/notices.tsx';
import { pageLanguage } from '../../words.ts';
import type { SessionGrid } from '../grid/session-grid.ts';
import type { HostMap } from '../host.ts';
import { say } from '../words.ts';
import type { SettingProps } from './reading-settings.tsx';
import { RemediesView } from './remedies.tsx';

const IDS_SHOWN = 12;
const EXAMPLES_SHOWN = 100;

/** For a row that can be shown, in the grid or on the map: what shows it. */
interface Places {
  ofLine(line: number | undefined): (() => void) | undefined;
  ofId(id: string): (() => void) | undefined;
}

function placesOf(result: ActionResult, map: HostMap, grid?: SessionGrid): Places {
  const located = markersOf(result).filter(({ geometry }) => geometry);
  const byLine = new Map(located.map((marker) => [marker.source?.line, marker]));
  const byId = new Map(located.map((marker) => [String(marker.id), marker]));
  const ofLine: Places['ofLine'] = (line) => {
    const marker = byLine.get(line);
    if (!grid || !line) return marker && (() => map.zoomTo(marker));
    return () => {
      if (marker) map.zoomTo(marker);
      void grid.showLine(line, { zooms: !marker });
    };
  };
  const ofId: Places['ofId'] = (id) => {
    const marker = byId.get(id);
    return marker && (ofLine(marker.source?.line) ?? (() => map.zoomTo(marker)));
  };
  return { ofLine, ofId };
}

function RowChip({ text, onShow }: { text: string; onShow?(): void }): VNode {
  if (!onShow) return <span class="id">{text}</span>;
  return (
    <Button kind="id" onClick={onShow}>
      {text}
    </Button>
  );
}

interface IdsProps {
  ids: string[];
  count: number;
  /** The line of each id, where that is known. Ids need not be distinct. */
  lines?: number[];
  places: Places;
}

function Ids({ ids, count, lines, places }: IdsProps): VNode {
  return (
    <div class="ids">
      {ids.slice(0, IDS_SHOWN).map((id, at) => (
        <RowChip text={id} onShow={lines ? places.ofLine(lines[at]) : places.ofId(id)} />
      ))}
      {ids.length > IDS_SHOWN && <span class="muted">{say('panel.more', { count: count - IDS_SHOWN })}</span>}
    </div>
  );
}

function Examples({ violation, places }: { violation: Violation; places: Places }): VNode {
  const rows = violation.examples.slice(0, EXAMPLES_SHOWN).map(({ line, column, value, reason }) => [
    <RowChip text={String(line)} onShow={places.ofLine(line)} />,
    column,
    <>
      {value ?? (column && <em>{say('panel.empty')}</em>)}
      {reason && <small>{reason}</small>}
    </>,
  ]);
  const headings = [say('panel.line'), say('panel.column'), say('panel.value')];
  return (
    <details>
      <summary>{say('panel.details')}</summary>
      <Table label={say('panel.details')} headings={headings} rows={rows} />
    </details>
  );
}

function ViolationView({
  violation,
  places,
  settings,
}: {
  violation: Violation;
  places: Places;
  settings?: SettingProps;
}): VNode {
  const { severity, label, description, count, ids, examples } = violation;
  const lines = ids.length === examples.length ? examples.map(({ line }) => line) : undefined;
  return (
    <div class={`violation ${severity}`}>
      <strong>
        {severity === 'warning' && <span class="badge running">{say('panel.warning')}</span>}
        {label}
      </strong>
      {description && <small>{description}</small>}
      <Ids ids={ids} count={count} lines={lines} places={places} />
      {settings && <RemediesView {...settings} message={violation} />}
      {ids.length > 0 && examples.length > 0 && <Examples violation={violation} places={places} />}
    </div>
  );
}

export function Violations({
  result,
  report,
  map,
  grid,
  settings,
}: {
  result: ActionResult;
  report: Report;
  map: HostMap;
  /** Present if it has the report's rows. */
  grid?: SessionGrid;
  /** Absent when changing a setting would come too late. */
  settings?: SettingProps;
}): VNode | null {
  const places = useMemo(() => placesOf(result, map, grid), [result, map, grid]);
  const { violations, duplicates } = report;
  const rows = violations.map((violation) => [
    <ViolationView violation={violation} places={places} settings={settings} />,
    violation.ids.length > 0 && violation.count.toLocaleString(pageLanguage()),
  ]);
  if (duplicates.count > 0) {
    const duplicateLines = report.id_field ? undefined : duplicates.ids.map(Number);
    const duplicateNames = duplicateLines?.map((line) => say('panel.lineNumber', { line })) ?? duplicates.ids;
    // The count includes the rows that only lie near another, which may be of the same file.
    const hasNearOnes = violations.some(({ code }) => code === 'near_duplicate');
    rows.push([
      <div class="violation error">
        <strong>{say(hasNearOnes ? 'panel.allDuplicates' : 'panel.duplicates')}</strong>
        <Ids ids={duplicateNames} count={duplicates.count} lines={duplicateLines} places={places} />
      </div>,
      duplicates.count.toLocaleString(pageLanguage()),
    ]);
  }
  if (rows.length === 0) return null;
  return (
    <div class="violations">
      <Table label={say('panel.rule')} headings={[say('panel.rule'), say('panel.rows')]} rows={rows} />
    </div>
  );
}

/** What is wrong with the row whose marker was clicked. */
export function PickedRow({
  result,
  report,
  index,
}: {
  result: ActionResult;
  report: Report;
  index: number;
}): VNode | null {
  const marker = markersOf(result)[index];
  if (!marker?.source) return null;
  const { line, violations: codes } = marker.source;
  // Several violations can share a code. Their examples tell which are this row's, unless the list was cut short.
  const isBroken = ({ code, count, examples }: Violation): boolean =>
    codes.includes(code) && (examples.length < count || examples.some((example) => example.line === line));
  return (
    <div class="picked">
      <Notice level={marker.severity ?? 'info'}>
        <strong>{say('panel.lineNumber', { line })}</strong>
        <ul>
          {report.violations.filter(isBroken).map(({ label, examples }) => (
            <li>
              {label}
              <small>{examples.find((example) => example.line === line)?.value}</small>
            </li>
          ))}
          {codes.includes('duplicate') && !codes.includes('near_duplicate') && <li>{say('panel.duplicates')}</li>}
        </ul>
      </Notice>
    </div>
  );
}
