import type { VNode } from 'preact';
import type { Preview } from '../../api/import-api.ts';
import { Button, Select, TextField } from '../../ui/controls.tsx';
import { Notice } from '../../ui/notices.tsx';
import type { Choices, PositionKind } from '../state.ts';
import { say } from '../words.ts';

interface Props {
  preview: Preview;
  choices: Choices;
  onChange(changes: Choices): void;
}

const COORDINATES = {
  lonlat: ['longitude', 'latitude'],
  latlon: ['latlon'],
  lonlat_pair: ['lonlat'],
  wkt: ['wkt'],
} as const;
const POSITION_KINDS = Object.keys(COORDINATES) as PositionKind[];

function asCoordinate(name: string): (typeof COORDINATES)[PositionKind][number] | undefined {
  return POSITION_KINDS.flatMap((kind) => COORDINATES[kind]).find((coordinate) => coordinate === name);
}

export function columnLabel(name: string): string {
  const coordinate = asCoordinate(name);
  return coordinate ? say(`panel.coordinate.${coordinate}`) : name;
}

function withoutCoordinates({ columns = {} }: Choices): Record<string, string> {
  return Object.fromEntries(Object.entries(columns).filter(([name]) => !asCoordinate(name)));
}

/** The position is read from this header, whatever was chosen before. */
export function positionChange(choices: Choices, coordinate: string, header: string): Choices {
  return { geometry: undefined, columns: { ...withoutCoordinates(choices), [coordinate]: header } };
}

function headerOptions({ headers }: Preview): { value: string; text: string }[] {
  return [...new Set(headers)].filter(Boolean).map((header) => ({ value: header, text: header }));
}

/** Unlike the other columns, it may be left out. */
function ZField({ preview, choices, onChange }: Props): VNode {
  const { z: chosen, ...others } = choices.columns ?? {};
  const current = chosen ?? preview.detected.columns.z ?? '';
  const none = chosen || !current ? [{ value: '', text: say('panel.none') }] : [];
  const take = (z: string): void => onChange({ columns: z ? { ...others, z } : others });
  return (
    <Select
      name="z"
      label={say('panel.coordinate.z')}
      options={[...none, ...headerOptions(preview)]}
      value={current}
      onChange={take}
    />
  );
}

function ColumnField({ name, label, preview, choices, onChange }: Props & { name: string; label: string }): VNode {
  const current = choices.columns?.[name] ?? preview.detected.columns[name] ?? '';
  const suggestion = preview.faults.find((problem) => problem.name === name)?.suggestion;
  const options = headerOptions(preview);
  const isOptional = preview.optional_fields.includes(name);
  if (!current) options.unshift({ value: '', text: say(isOptional ? 'panel.none' : 'panel.choose') });
  const take = (header: string): void => onChange({ columns: { ...choices.columns, [name]: header } });
  return (
    <div class={current || isOptional ? undefined : 'missing'}>
      <Select name={name} label={label} options={options} value={current} onChange={take} />
      {suggestion && !current && (
        <Button kind="link" onClick={() => take(suggestion)}>
          {say('panel.useHeader', { header: suggestion })}
        </Button>
      )}
    </div>
  );
}

function PositionFields(props: Props & { kind: PositionKind }): VNode {
  const { kind, choices, onChange } = props;
  const setKind = (geometry: string): void => {
    onChange({ geometry: geometry as PositionKind, columns: withoutCoordinates(choices) });
  };
  const options = POSITION_KINDS.map((value) => ({ value, text: say(`panel.position.${value}`) }));
  return (
    <>
      <Select name="geometry" label={say('panel.position')} options={options} value={kind} onChange={setKind} />
      {COORDINATES[kind].map((name) => (
        <ColumnField key={name} {...props} name={name} label={columnLabel(name)} />
      ))}
      {kind !== 'wkt' && props.preview.takes_z && <ZField {...props} />}
    </>
  );
}

export function CrsField({ preview, choices, onChange }: Omit<Props, 'preview'> & { preview?: Preview }): VNode {
  // The server judges what was typed. Dropping a mistyped code here would read the file in another CRS unnoticed.
  const take = (text: string): void => onChange({ source_srid: text || undefined });
  const value = String(choices.source_srid ?? preview?.detected.source_srid ?? '');
  return <TextField name="source_srid" label={say('control.source_srid')} value={value} isNumeric onChange={take} />;
}

/** Which header feeds each field, and where the position is. */
export function ColumnsView(props: Props): VNode {
  const { preview, choices } = props;
  const kind = choices.geometry ?? preview.geometry;
  const repeated = preview.faults.filter(({ code }) => code === 'repeated_column');
  return (
    <>
      <h3>{say('control.columns')}</h3>
      <div class="fields">
        {preview.fields.map((name) => (
          <ColumnField key={name} {...props} name={name} label={preview.titles[name] ?? name} />
        ))}
        {kind && !preview.has_own_geometry && <PositionFields {...props} kind={kind} />}
        {kind && <CrsField {...props} />}
      </div>
      {repeated.map(({ label }) => (
        <Notice level="error">{label}</Notice>
      ))}
    </>
  );
}
