import { useSignal } from '@preact/signals';
import type { VNode } from 'preact';
import type { Preview } from '../../api/import-api.ts';
import { Select, TextField } from '../../ui/controls.tsx';
import type { Choices } from '../state.ts';
import { say } from '../words.ts';
import { DATE_FORMAT_NAMES, dateFormatText, delimiterText } from './texts.ts';

interface Control {
  /** Without any, the value is typed. */
  values(preview?: Preview): string[];
  textOf?(value: string): string;
  /** Default: always. */
  applies?(preview?: Preview): boolean;
}

const ENCODINGS = [
  'utf-8',
  'utf-16',
  'windows-1252',
  'windows-1250',
  'windows-1251',
  'iso-8859-2',
  'iso-8859-15',
  'macintosh',
  'cp850',
];

/** Each has its label in the catalogue, as `control.NAME`. */
const CONTROLS = {
  encoding: { values: () => ENCODINGS },
  delimiter: { values: () => [',', ';', 'tab', '|'], textOf: delimiterText },
  decimal: { values: () => ['.', ','], textOf: (sign) => `1${sign}5` },
  date_format: { values: () => DATE_FORMAT_NAMES, textOf: dateFormatText },
  // When the file could not be opened, its sheets are not known.
  sheet: {
    values: (preview) => preview?.detected.sheets ?? [],
    applies: (preview) => !preview || !!preview.detected.sheets,
  },
} satisfies Partial<Record<keyof Choices, Control>>;

type SettingName = keyof typeof CONTROLS;

const NAMES = Object.keys(CONTROLS) as SettingName[];

interface Props {
  preview?: Preview;
  choices: Choices;
  onChange(changes: Choices): void;
}

/** The control of one setting. It can stand anywhere in the panel. */
export function SettingField({ name, preview, choices, onChange }: Props & { name: SettingName }): VNode | null {
  const { values, textOf = String, applies }: Control = CONTROLS[name];
  if (applies && !applies(preview)) return null;
  const field = {
    name,
    label: say(`control.${name}`),
    value: String(choices[name] ?? ''),
    onChange: (value: string) => onChange({ [name]: value || undefined }),
  };
  const options = values(preview).map((value) => ({ value, text: textOf(value) }));
  if (options.length === 0) return <TextField {...field} />;
  return <Select {...field} options={[{ value: '', text: say('panel.detected') }, ...options]} />;
}

export function ReadingSettings({ isRefused, ...props }: Props & { isRefused: boolean }): VNode {
  const wasOpened = useSignal(false);
  const isOpen = wasOpened.value || isRefused || NAMES.some((name) => props.choices[name]);
  return (
    <details
      open={isOpen}
      onToggle={(event) => {
        wasOpened.value = event.currentTarget.open;
      }}
    >
      <summary>{say('panel.readingSettings')}</summary>
      <div class="fields">
        {NAMES.map((name) => (
          <SettingField key={name} {...props} name={name} />
        ))}
      </div>
    </details>
  );
}
