import type { Preview } from '../../src/imports/file-help.ts';
import type { FileOptions } from '../../src/projects/action.ts';
import { button, type Child, h, table } from '../ui/dom.ts';
import { words } from '../ui/words.ts';

type Kind = NonNullable<Preview['geometry']>;

/** What the user has set. Everything else is detected, or the action's. */
export interface Choices extends FileOptions {
  columns?: Record<string, string>;
  geometry?: Kind;
}

type Change = (choices: Choices) => void;

const COORDINATES = { lonlat: ['longitude', 'latitude'], latlon: ['latlon'], wkt: ['wkt'] } as const;
const OPTIONS = {
  encoding: [
    'utf-8',
    'utf-16',
    'windows-1252',
    'windows-1250',
    'windows-1251',
    'iso-8859-2',
    'iso-8859-15',
    'macintosh',
    'cp850',
  ],
  delimiter: [',', ';', 'tab', '|'],
  decimal: ['.', ','],
  date_format: ['DD/MM/YYYY', 'MM/DD/YYYY', 'YYYY-MM-DD'],
};

function select(
  name: string,
  label: Child,
  options: [value: string, text: string][],
  current: string,
  change: (value: string) => void,
): HTMLElement {
  const choices = options.map(([value, text]) => h('option', { value, selected: value === current }, text));
  const control: HTMLSelectElement = h('select', { name, onchange: () => change(control.value) }, choices);
  return h('label', null, label, control);
}

export function detectedView({ detected, headers, rows }: Preview): Child {
  const { format, encoding, delimiter, sheet, header_line } = detected;
  const facts = [
    format.toUpperCase(),
    encoding,
    delimiter && (delimiter === '\t' ? words.tab : `“${delimiter}”`),
    sheet,
    header_line && words.headerOn(header_line),
  ];
  return [
    h(
      'ul',
      { class: 'chips', 'aria-label': words.detected },
      facts.filter(Boolean).map((fact) => h('li', null, fact)),
    ),
    h(
      'div',
      { class: 'preview' },
      table(
        [words.line, ...headers.map((header) => header || '–')],
        rows.map(({ line, cells }) => [line, ...cells]),
        words.firstRows,
      ),
    ),
  ];
}

export function mappingView(preview: Preview, choices: Choices, change: Change): Child {
  const { detected, headers, faults } = preview;
  const kind = choices.geometry ?? preview.geometry;
  const options = [...new Set(headers)].filter(Boolean).map((header): [string, string] => [header, header]);
  const setColumn = (name: string, header: string): void =>
    change({ ...choices, columns: { ...choices.columns, [name]: header } });
  const field = (name: string, label: string): HTMLElement => {
    const current = choices.columns?.[name] ?? detected.columns[name] ?? '';
    const suggestion = faults.find((fault) => fault.name === name)?.suggestion;
    const control = select(name, label, current ? options : [['', words.choose], ...options], current, (header) =>
      setColumn(name, header),
    );
    return h(
      'div',
      { class: current ? undefined : 'missing' },
      control,
      suggestion && button(words.use(suggestion), () => setColumn(name, suggestion), { kind: 'link' }),
    );
  };
  const setKind = (geometry: string): void => {
    const kept = Object.entries(choices.columns ?? {}).filter(([name]) => !(name in words.coordinates));
    change({ ...choices, geometry: geometry as Kind, columns: Object.fromEntries(kept) });
  };
  const onchange = (): void => change({ ...choices, source_srid: Number(srid.value) || undefined });
  const srid = h('input', { type: 'number', name: 'source_srid', min: 1, value: detected.source_srid, onchange });
  const position = kind && [
    detected.format !== 'geojson' && [
      select('geometry', words.position, Object.entries(words.geometryKinds), kind, setKind),
      COORDINATES[kind].map((name) => field(name, words.coordinates[name])),
    ],
    h('label', null, words.crs, srid),
  ];
  return [
    h('h3', null, words.columns),
    h(
      'div',
      { class: 'fields' },
      preview.fields.map((name) => field(name, name)),
      position,
    ),
  ];
}

export function readingView(sheets: string[], choices: Choices, change: Change, isOpen: boolean): HTMLElement {
  const fields = Object.entries({ ...OPTIONS, sheet: sheets }).map(([key, values]) => {
    const name = key as keyof typeof words.settings;
    const set = (value: string): void => change({ ...choices, [name]: value || undefined });
    const current = String(choices[name] ?? '');
    if (values.length > 0) {
      return select(
        name,
        words.settings[name],
        [['', words.detected], ...values.map((value): [string, string] => [value, value])],
        current,
        set,
      );
    }
    // When the file could not be opened, its sheets are not known.
    const input: HTMLInputElement = h('input', { name, value: current, onchange: () => set(input.value) });
    return isOpen && h('label', null, words.settings.sheet, input);
  });
  return h('details', { open: isOpen }, h('summary', null, words.reading), h('div', { class: 'fields' }, fields));
}
