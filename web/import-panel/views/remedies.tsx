// Under a message: the settings that it names, ready to be changed.
import type { VNode } from 'preact';
import type { Remedies } from '../../../src/common/citing.ts';
import type { Violation } from '../../api/import-api.ts';
import { Button } from '../../ui/controls.tsx';
import { say } from '../words.ts';
import { columnLabel, positionChange } from './columns-view.tsx';
import { controlOf, SettingField, type SettingName, type SettingProps } from './reading-settings.tsx';

/** More values than this from a violation's rows are hardly a few markers or stray lines. */
const MOST_FROM_EXAMPLES = 4;
const LONGEST_MARKER = 20;

type Name = SettingName | 'columns' | 'source_srid';
type Message = Remedies & Partial<Pick<Violation, 'examples'>>;

function hasControl(name: string): name is Name {
  return name === 'columns' || name === 'source_srid' || !!controlOf(name);
}

function likelyValues(name: Name, { choices, examples = [] }: Message): string[] {
  const named = choices?.[name];
  if (named) return named;
  let values: string[] = [];
  if (name === 'skip_lines') values = examples.map(({ line }) => String(line));
  if (name === 'missing_values') {
    values = examples.flatMap(({ value }) => (value && value.length <= LONGEST_MARKER ? [value] : []));
  }
  const distinct = [...new Set(values)];
  return distinct.length <= MOST_FROM_EXAMPLES ? distinct : [];
}

function ValueButton({ name, value, choices, onChange }: SettingProps & { name: Name; value: string }): VNode {
  if (name === 'columns') {
    const [coordinate = '', header = ''] = value.split(/=(.*)/s);
    return (
      <Button onClick={() => onChange(positionChange(choices, coordinate, header))}>
        {say('panel.rememberedValue', { name: columnLabel(coordinate), value: header })}
      </Button>
    );
  }
  const { textOf = String, isList } = controlOf(name) ?? {};
  const changed = isList ? [...new Set([choices[name] ?? [], value].flat())] : value;
  return <Button onClick={() => onChange({ [name]: changed })}>{textOf(value)}</Button>;
}

/** These controls are always on screen, further down. */
function goToControl(event: MouseEvent, name: 'columns' | 'source_srid'): void {
  const frame = (event.currentTarget as HTMLElement).closest('.frame');
  frame?.querySelector<HTMLElement>(`.file-step [name="${name === 'columns' ? 'geometry' : name}"]`)?.focus();
}

function Remedy({ name, message, ...props }: SettingProps & { name: Name; message: Message }): VNode {
  const control = say(`control.${name}`);
  const values = likelyValues(name, message);
  if (values.length > 0) {
    return (
      <fieldset class="remedy">
        <legend>{control}</legend>
        {values.map((value) => (
          <ValueButton key={value} {...props} name={name} value={value} />
        ))}
      </fieldset>
    );
  }
  if (name !== 'columns' && name !== 'source_srid') return <SettingField {...props} name={name} />;
  return (
    <Button kind="link" onClick={(event) => goToControl(event, name)}>
      {say('panel.goToSetting', { control })}
    </Button>
  );
}

/** `onlyChoices`: the controls themselves are already shown beside the message. */
export function RemediesView({
  message,
  onlyChoices,
  ...props
}: SettingProps & { message: Message; onlyChoices?: boolean }): VNode | null {
  const names = (message.settings ?? []).filter(hasControl).filter((name) => !onlyChoices || message.choices?.[name]);
  if (names.length === 0) return null;
  return (
    <div class="remedies">
      {names.map((name) => (
        <Remedy key={name} {...props} name={name} message={message} />
      ))}
    </div>
  );
}
