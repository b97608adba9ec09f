import { render, type VNode } from 'preact';
import type { ActionView } from '../../src/http/map/project-view.ts';
import type { InputDefinition } from '../../src/projects/action.ts';
import { Dialog } from '../ui/dialog.tsx';
import { say } from './words.ts';

type Options = Record<string, unknown>;

interface InputProps {
  name: string;
  input: InputDefinition;
  /** The action's own value for it. */
  preset: unknown;
}

function Control({ name, input, preset }: InputProps): VNode {
  const { type, minimum, maximum, pattern, required } = input;
  if (type === 'boolean') return <input name={name} type="checkbox" defaultChecked={preset === true} />;
  if (input.enum) {
    const choices = preset === undefined || preset === null ? ['', ...input.enum] : input.enum;
    return (
      <select name={name} required={required}>
        {choices.map((value) => (
          <option value={value} selected={value === preset}>
            {value}
          </option>
        ))}
      </select>
    );
  }
  const field = { name, required, defaultValue: String(preset ?? '') };
  if (type === 'string') return <input {...field} type="text" pattern={pattern} />;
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

/** Asks an action's question and its `inputs`, if it has any. Resolves to nothing if the user declines. */
export async function askBeforeRunning(
  action: ActionView,
  parent: Element = document.body,
): Promise<{ options: Options | null } | undefined> {
  const inputs = Object.entries(action.inputs);
  // An import asks once its file is chosen.
  const question = action.type !== 'import' && action.confirm;
  if (!question && inputs.length === 0) return { options: null };

  const holder = parent.appendChild(document.createElement('div'));
  const form = await new Promise<FormData | undefined>((resolve) =>
    render(
      <Dialog title={action.title} agree={say('page.run')} decline={say('browser.cancel')} onClose={resolve}>
        {question && <p>{question}</p>}
        {inputs.map(([name, input]) => (
          <label key={name} class={input.type === 'boolean' ? 'inline' : undefined}>
            {input.title ?? name}
            <Control name={name} input={input} preset={action.options[name]} />
          </label>
        ))}
      </Dialog>,
      holder,
    ),
  );
  render(null, holder);
  holder.remove();
  return form && { options: inputs.length > 0 ? optionsOf(action, form) : null };
}
