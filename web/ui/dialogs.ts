import type { ActionView } from '../../src/http/map/project-view.ts';
import type { InputDefinition } from '../../src/projects/action.ts';
import { button, type Child, h } from './dom.ts';
import { words } from './words.ts';

/** Resolves to whether the user agreed. */
export function ask(title: string, content: Child, agreement: string): Promise<boolean> {
  const buttons = h(
    'div',
    { class: 'buttons' },
    button(words.cancel, () => dialog.close()),
    h('button', { class: 'primary', value: 'yes' }, agreement),
  );
  const dialog: HTMLDialogElement = h(
    'dialog',
    { 'aria-label': title },
    h('form', { method: 'dialog', class: 'form' }, h('h2', null, title), content, buttons),
  );
  document.body.append(dialog);
  dialog.showModal();
  return new Promise((resolve) => {
    dialog.addEventListener('close', () => {
      dialog.remove();
      resolve(dialog.returnValue === 'yes');
    });
  });
}

function controlOf(input: InputDefinition, fallback: unknown): HTMLInputElement | HTMLSelectElement {
  const { type, minimum, maximum, pattern, required } = input;
  if (type === 'boolean') return h('input', { type: 'checkbox', checked: fallback === true });
  if (input.enum) {
    const choices = [...((fallback ?? null) === null ? [''] : []), ...input.enum];
    return h(
      'select',
      { required },
      choices.map((value) => h('option', { selected: value === fallback }, value)),
    );
  }
  const kind = type === 'string' ? 'text' : type === 'date' ? 'date' : 'number';
  return h('input', {
    type: kind,
    value: String(fallback ?? ''),
    min: minimum,
    max: maximum,
    step: type === 'number' ? 'any' : undefined,
    pattern,
    required,
  });
}

/** The fields for an action's `inputs`, and how to read them. */
export function inputFields({ inputs, options }: ActionView): {
  fields: HTMLElement[];
  read(): Record<string, unknown>;
} {
  const controls = Object.entries(inputs).map(([name, input]) => ({
    name,
    input,
    control: controlOf(input, options[name]),
  }));
  return {
    fields: controls.map(({ name, input, control }) =>
      h('label', { class: input.type === 'boolean' ? 'inline' : undefined }, input.title ?? name, control),
    ),
    read() {
      const values = controls.flatMap(({ name, input, control }) => {
        if (input.type === 'boolean') return [[name, (control as HTMLInputElement).checked]];
        // An emptied text is a value; an empty number is none.
        const isSet = control.value !== '' || (input.type === 'string' && !input.enum && !!options[name]);
        return isSet ? [[name, control.value]] : [];
      });
      return Object.fromEntries(values);
    },
  };
}
