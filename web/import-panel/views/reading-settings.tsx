import { useSignal } from '@preact/signals';
import type { VNode } from 'preact';
import type { FailureBody } from '../../../src/common/failure.ts';
import type { Preview } from '../../api/import-api.ts';
import { Select, TextField } from '../../ui/controls.tsx';
import type { Choices, Doubt } from '../state.ts';
import { say } from '../words.ts';
import { DATE_FORMAT_NAMES, dateFormatText, delimiterText } from './texts.ts';

interface Control {
  /** Without any, the value is typed. */
  values?(preview?: Preview): string[];
  textOf?(value: string): string;
  /** It holds several values, with commas between them. */
  isList?: boolean;
}

const DOUBTS: Doubt[] = ['zero_position', 'rows_in_cell', 'mangled_column'];

function itemsOf(text: string): string[] {
  return text
    .split(',')
    .map((item) => item.trim())
    .filter(Boolean);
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
  sheet: { values: (preview) => preview?.detected.sheets ?? [] },
  source_layer: { values: (preview) => preview?.detected.source_layers ?? [] },
  escape: {
    values: () => ['"', '\\'],
    textOf: (sign) => say(sign === '"' ? 'panel.escapeDoubled' : 'panel.escapeBackslash'),
  },
  missing_values: { isList: true },
  skip_lines: { isList: true },
  time_zone: {},
  hemisphere_o: {
    values: () => ['west', 'east'],
    textOf: (side) => say(side === 'west' ? 'panel.west' : 'panel.east'),
  },
  accept: { isList: true, textOf: (doubt) => say(`panel.accept.${doubt as Doubt}`) },
} satisfies Partial<Record<keyof Choices, Control>>;

export type SettingName = keyof typeof CONTROLS;

const NAMES = Object.keys(CONTROLS) as SettingName[];

export function controlOf(name: string): Control | undefined {
  return Object.hasOwn(CONTROLS, name) ? CONTROLS[name as SettingName] : undefined;
}

export interface SettingProps {
  preview?: Preview;
  choices: Choices;
  onChange(changes: Choices): void;
}

function AcceptField({ choices, onChange }: SettingProps): VNode {
  const accepted = choices.accept ?? [];
  const toggle = (doubt: Doubt): void => {
    const accept = accepted.includes(doubt) ? accepted.filter((other) => other !== doubt) : [...accepted, doubt];
    onChange({ accept: accept.length > 0 ? accept : undefined });
  };
  return (
    <fieldset class="doubts">
      <legend>{say('control.accept')}</legend>
      {DOUBTS.map((doubt) => (
        <label key={doubt} class="inline">
          <input type="checkbox" checked={accepted.includes(doubt)} onChange={() => toggle(doubt)} />
          {say(`panel.accept.${doubt}`)}
        </label>
      ))}
    </fieldset>
  );
}

/** The control of one setting. It can stand anywhere in the panel. `offered` are values that the server has named. */
export function SettingField({
  name,
  offered = [],
  ...props
}: SettingProps & { name: SettingName; offered?: string[] }): VNode | null {
  const { preview, choices, onChange } = props;
  const { values, textOf = String, isList }: Control = CONTROLS[name];
  if (preview?.ignored_settings.includes(name)) return null;
  if (name === 'accept') return <AcceptField {...props} />;
  const label = say(`control.${name}`);
  const value = [choices[name] ?? []].flat().join(', ');
  const take = (text: string): void => {
    const typed = isList ? itemsOf(text) : text;
    onChange({ [name]: typed.length > 0 ? typed : undefined });
  };
  const known = [...(values?.(preview) ?? []), ...offered];
  if (isList || known.length === 0) return <TextField name={name} label={label} value={value} onChange={take} />;
  const options = [...new Set([...known, value])]
    .filter(Boolean)
    .map((option) => ({ value: option, text: textOf(option) }));
  return (
    <Select
      name={name}
      label={label}
      value={value}
      onChange={take}
      options={[{ value: '', text: say('panel.detected') }, ...options]}
    />
  );
}

export function ReadingSettings({ failure, ...props }: SettingProps & { failure?: FailureBody }): VNode {
  const wasOpened = useSignal(false);
  const isOpen = wasOpened.value || !!failure || NAMES.some((name) => props.choices[name]);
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
          <SettingField key={name} {...props} name={name} offered={failure?.choices?.[name]} />
        ))}
      </div>
    </details>
  );
}
