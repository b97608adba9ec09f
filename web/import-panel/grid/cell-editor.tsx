import { useSignal } from '@preact/signals';
import type { VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { say } from '../words.ts';
import { writtenChoices } from './cells.ts';
import type { GridColumn } from './row-source.ts';

/** How the user has left the editor. `away` means that something else has the focus now. */
export type Exit = 'stay' | 'next' | 'previous' | 'away';

interface Props {
  column: GridColumn;
  value: string | null;
  /** The key that opened the editor. It replaces the value, as in a spreadsheet. */
  typed?: string;
  /** The value is `undefined` if nothing has changed. */
  onClose(value: string | null | undefined, exit: Exit): void;
}

type Field = HTMLTextAreaElement & HTMLSelectElement & HTMLInputElement;

const LONGEST_SEARCH = 200;

/** A value that is not among the choices gets an entry of its own. */
export function ChoiceOptions({ column, value }: Pick<Props, 'column' | 'value'>): VNode {
  const choices = writtenChoices(column.choices ?? []);
  const current = choices.find(({ key }) => key === value)?.value ?? value ?? '';
  const isOwn = current !== '' && !choices.some((choice) => choice.value === current);
  return (
    <>
      {isOwn && (
        <option value={current} selected>
          {current}
        </option>
      )}
      <option value="" selected={current === ''}>
        {say('grid.noValue')}
      </option>
      {choices.map((choice) => (
        <option key={choice.key} value={choice.value} selected={choice.value === current}>
          {choice.text}
        </option>
      ))}
    </>
  );
}

/** The values of the column's list that match what is being typed. */
function useSuggestions({ search }: GridColumn): { options: VNode[]; suggest(text: string): Promise<void> } {
  const found = useSignal<string[]>([]);
  const latest = useRef('');
  return {
    options: found.value.map((value) => <option key={value} value={value} />),
    async suggest(text) {
      latest.current = text;
      const list = await search?.(text.slice(0, LONGEST_SEARCH)).catch(() => undefined);
      if (list && latest.current === text) found.value = writtenChoices(list.choices).map(({ value }) => value);
    },
  };
}

/**
 * A list where the form has one. Typing over such a cell gives a box with suggestions, which also takes several values.
 * Any other cell gets a text area, since it can hold line breaks.
 */
export function CellEditor({ column, value, typed, onClose }: Props): VNode {
  const field = useRef<Field>(null);
  const visit = useRef({ isList: !!column.choices && !typed, initial: '', isClosed: false, isBrowsing: false }).current;
  const { options, suggest } = useSuggestions(column);
  useLayoutEffect(() => {
    const element = field.current as Field;
    if (!visit.isList) element.value = value ?? '';
    visit.initial = element.value;
    element.focus({ preventScroll: true });
    if (visit.isList) return;
    if (typed === undefined) element.select();
    else element.value = typed;
    void suggest(typed ?? '');
  }, []);

  const close = (exit: Exit, text = field.current?.value): void => {
    if (visit.isClosed) return;
    visit.isClosed = true;
    const isChanged = text !== undefined && text !== visit.initial;
    onClose(isChanged ? text || null : undefined, exit);
  };
  // Scrolling its row away removes the editor, and what was typed must not be lost.
  useLayoutEffect(() => {
    const element = field.current as Field;
    return () => close('away', element.value);
  }, []);
  const onKeyDown = (event: KeyboardEvent): void => {
    event.stopPropagation();
    visit.isBrowsing = true;
    if (event.isComposing) return;
    if (event.key === 'Escape') close('stay', visit.initial);
    else if (event.key === 'Tab') close(event.shiftKey ? 'previous' : 'next');
    else if (event.key === 'Enter' && !event.shiftKey) close('stay');
    else return;
    event.preventDefault();
  };
  const endBrowsing = (): void => {
    visit.isBrowsing = false;
  };
  const shared = { ref: field, class: 'editor', 'aria-label': column.header, onKeyDown, onBlur: () => close('away') };
  if (visit.isList) {
    return (
      // An arrow key changes a closed list too, and the user is not done then.
      <select {...shared} onKeyUp={endBrowsing} onChange={() => visit.isBrowsing || close('stay')}>
        <ChoiceOptions column={column} value={value} />
      </select>
    );
  }
  if (!column.search) return <textarea {...shared} rows={1} wrap="off" spellcheck={false} enterkeyhint="done" />;
  return (
    <>
      <input
        {...shared}
        list="suggestions"
        autocomplete="off"
        onInput={(event) => suggest(event.currentTarget.value)}
      />
      <datalist id="suggestions">{options}</datalist>
    </>
  );
}
