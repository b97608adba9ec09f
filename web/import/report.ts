import type { ActionResult } from '../../src/actions/result.ts';
import type { Report, Violation } from '../../src/imports/report/report.ts';
import { button, type Child, h, table } from '../ui/dom.ts';
import { words } from '../ui/words.ts';

const IDS_SHOWN = 12;
const EXAMPLES_SHOWN = 100;

export function countsText({
  inserted,
  updated,
  unchanged,
  skipped,
}: Pick<Report, 'inserted' | 'updated' | 'unchanged' | 'skipped'>): string {
  return words.counts(inserted, updated, unchanged, skipped);
}

function summaryOf({ errors }: ActionResult, report: Report): HTMLElement {
  const { status, invalid, rows, import_id, detected } = report;
  if (status === 'rejected') {
    return h(
      'p',
      { class: 'notice error', role: 'alert' },
      `${words.rejected(invalid, rows)} ${errors ? words.nothingImported : ''}`,
    );
  }
  const text =
    detected.format === 'table'
      ? words.storedValid(rows)
      : (import_id ? words.imported : words.valid)(countsText(report));
  return h('p', { class: `notice ${status === 'partial' ? 'warning' : 'success'}`, role: 'status' }, text);
}

function conventionsView({ detected: { conventions = {} } }: Report): Child {
  const facts = Object.entries(conventions).map(([header, { date_format }]) =>
    h('li', null, `${header} · ${date_format ?? words.decimalCommas}`),
  );
  return facts.length > 0 && h('ul', { class: 'chips', 'aria-label': words.detected }, facts);
}

function labelOf({ code, label, examples }: Violation): string {
  const translated = Object.hasOwn(words.checks, code) && words.checks[code];
  const column = examples[0]?.column;
  return translated ? (column ? `${column} : ${translated}` : translated) : label;
}

/** `goTo` gets the index of one of the result's features. */
export function reportView(result: ActionResult, goTo: (index: number) => void): Child {
  const report = result.report as Report;
  const located = result.features.flatMap(({ geometry, source, id }, index) =>
    geometry ? [{ id: String(id), line: source?.line, index }] : [],
  );
  const [byLine, byId] = [
    new Map(located.map(({ line, index }) => [line, index])),
    new Map(located.map(({ id, index }) => [id, index])),
  ];
  const chip = (text: string | number, index?: number): HTMLElement =>
    index === undefined ? h('span', { class: 'id' }, text) : button(String(text), () => goTo(index), { kind: 'id' });
  const idsOf = (ids: string[], count: number, indexOf: (id: string, at: number) => number | undefined): Child => [
    ids.slice(0, IDS_SHOWN).map((id, at) => chip(id, indexOf(id, at))),
    count > IDS_SHOWN && ids.length > IDS_SHOWN && h('span', { class: 'muted' }, words.more(count - IDS_SHOWN)),
  ];

  const rows = report.violations.map((violation): Child[] => {
    const { severity, description, count, ids, examples } = violation;
    const cited = examples
      .slice(0, EXAMPLES_SHOWN)
      .map(({ line, column, value, reason }) => [
        chip(line, byLine.get(line)),
        column,
        [value ?? (column && h('em', null, words.empty)), reason && h('small', null, reason)],
      ]);
    const indexOf = (id: string, at: number): number | undefined =>
      ids.length === examples.length ? byLine.get(examples[at]?.line) : byId.get(id);
    const about = [
      h(
        'strong',
        null,
        severity === 'warning' && h('span', { class: 'badge running' }, words.warning),
        labelOf(violation),
      ),
      description && h('small', null, description),
      h('div', { class: 'ids' }, idsOf(ids, count, indexOf)),
      ids.length > 0 &&
        h(
          'details',
          null,
          h('summary', null, words.details),
          table([words.line, words.column, words.value], cited, words.details),
        ),
    ];
    return [about, ids.length > 0 && count.toLocaleString()];
  });
  const { count, ids } = report.duplicates;
  if (count > 0)
    rows.push([
      [
        h('strong', null, words.duplicates),
        h(
          'div',
          { class: 'ids' },
          idsOf(ids, count, (id) => byId.get(id)),
        ),
      ],
      count.toLocaleString(),
    ]);
  return [
    summaryOf(result, report),
    conventionsView(report),
    result.messages.filter(({ level }) => level === 'info').map(({ text }) => h('p', { class: 'notice info' }, text)),
    rows.length > 0 && h('div', { class: 'violations' }, table([words.rule, words.rows], rows, words.rule)),
  ];
}
