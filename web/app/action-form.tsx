import { render, type VNode } from 'preact';
import type { ActionView } from '../../src/http/map/project-view.ts';
import type { InputDefinition } from '../../src/projects/action.ts';
import { Dialog } from '../ui/dialog.tsx';
import { recall, remember } from '../ui/storage.ts';
import { say } from './words.ts';

type Options = Record<string, unknown>;

interface InputProps {
  name: string;
  input: InputDefinition;
  /** What the user gave last time, else the action's own value. */
  preset: unknown;
  hasDefault: boolean;
}

/** The attribute `pattern` has a stricter syntax than the server's, and ignores one such as `[a-z-]+`. */
function checkPattern(element: HTMLInputElement | null, pattern: string | undefined): void {
  if (!element || pattern === undefined) return;
  const fits = element.value === '' || new RegExp(`^(?:${pattern})$`).test(element.value);
  element.setCustomValidity(fits ? '' : say('page.notOfPattern', { pattern }));
}

function Control({ name, input, preset, hasDefault }: InputProps): VNode {
  const { type, minimum, maximum, pattern, required } = input;
  if (type === 'boolean') return <input name={name} type="checkbox" defaultChecked={preset === true} />;
  if (input.enum) {
    const choices = hasDefault ? input.enum : ['', ...input.enum];
    return (
      <select name={name} required={required}>
        {choices.map((value) => (
          <option value={value} selected={String(value) === String(preset)}>
            {value}
          </option>
        ))}
      </select>
    );
  }
  const field = {
    name,
    required,
    defaultValue: String(preset ?? ''),
    ref: (element: HTMLInputElement | null) => checkPattern(element, pattern),
    onInput: ({ currentTarget }: Event) => checkPattern(currentTarget as HTMLInputElement, pattern),
  };
  if (type === 'string') return <input {...field} type="text" />;
  if (type === 'date') return <input {...field} type="date" min={minimum} max={maximum} />;
  return <input {...field} type="number" min={minimum} max={maximum} step={type === 'number' ? 'any' : undefined} />;
}

function optionsOf({ inputs, options }: ActionView, form: FormData): Options {
  const entries = Object.entries(inputs).flatMap(([name, input]): [string, unknown][] => {
    if (input.type === 'boolean') return [[name, form.has(name)]];
    const value = form.get(name);
    // An emptied text is a value; an empty number is none.
    const isEmptiedText = input.type === 'string' && !input.enum && !!options[name];
    return value !== '' || isEmptiedText ? [[name, value]] : [];
  });
  return Object.fromEntries(entries);
}

function memoryKey({ name }: ActionView, login: string): string {
  const query = new URLSearchParams(location.search);
  return JSON.stringify(['qgs-actions inputs', query.get('repository'), query.get('project'), login, name]);
}

/** The editor may have changed an input's choices since. */
function presetOf({ inputs, options }: ActionView, name: string, last: Options): unknown {
  const isOffered = inputs[name]?.enum?.map(String).includes(String(last[name])) ?? true;
  return isOffered && Object.hasOwn(last, name) ? last[name] : options[name];
}

/** Asks an action's question and its `inputs`, if it has any. Resolves to nothing if the user declines. */
export async function askBeforeRunning(
  action: ActionView,
  login: string,
  parent: Element = document.body,
): Promise<{ options: Options | null } | undefined> {
  const inputs = Object.entries(action.inputs);
  // An import asks once its file is chosen.
  const question = action.type !== 'import' && action.confirm;
  if (!question && inputs.length === 0) return { options: null };

  const last = recall<Options>(memoryKey(action, login)) ?? {};
  const holder = parent.appendChild(document.createElement('div'));
  const form = await new Promise<FormData | undefined>((resolve) =>
    render(
      <Dialog title={action.title} agree={say('page.run')} decline={say('browser.cancel')} onClose={resolve}>
        {question && <p>{question}</p>}
        {inputs.map(([name, input]) => (
          <label key={name} class={input.type === 'boolean' ? 'inline' : undefined}>
            {input.title ?? name}
            <Control
              name={name}
              input={input}
              preset={presetOf(action, name, last)}
              hasDefault={(action.options[name] ?? null) !== null}
            />
          </label>
        ))}
      </Dialog>,
      holder,
    ),
  );
  render(null, holder);
  holder.remove();
  if (!form) return undefined;
  if (inputs.length === 0) return { options: null };
  const options = optionsOf(action, form);
  remember(memoryKey(action, login), options);
  return { options };
}
