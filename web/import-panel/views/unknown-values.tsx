// The values that a field's list does not have. The user says once what each of them means.
import { useSignal } from '@preact/signals';
import { Search, X } from 'lucide';
import type { VNode } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import type { UnknownValue } from '../../../src/imports/report/report.ts';
import type { Choice } from '../../../src/lookups/lookup.ts';
import type { ChoiceList } from '../../api/import-api.ts';
import { failureBodyOf } from '../../api/requests.ts';
import { Button, IconButton } from '../../ui/controls.tsx';
import type { Session } from '../session.ts';
import { mayEdit, sourceOf } from '../state.ts';
import { type Settled, synonymsOf, without } from '../synonym-memory.ts';
import { say } from '../words.ts';

const VALUES_SHOWN = 20;
const CHOICES_SHOWN = 12;
const TYPING_PAUSE_MS = 250;

interface Picker {
  search(text: string): Promise<ChoiceList>;
  onPick(choice: Choice | null): void;
}

/** Entries that share a label are told apart by their keys. */
function ChoiceButtons({ choices, onPick }: { choices: Choice[] } & Pick<Picker, 'onPick'>): VNode {
  const textOf = ({ key, label }: Choice): string =>
    choices.some((other) => other.label === label && other.key !== key) ? `${label} (${key})` : label;
  return (
    <>
      {choices.map((choice) => (
        <Button key={choice.key} onClick={() => onPick(choice)}>
          {textOf(choice)}
        </Button>
      ))}
    </>
  );
}

function ListSearch({ search, onPick }: Picker): VNode {
  const text = useSignal('');
  const found = useSignal<ChoiceList & { note?: string }>();
  const input = useRef<HTMLInputElement>(null);
  useEffect(() => input.current?.focus(), []);
  useEffect(() => {
    let isLatest = true;
    const timer = setTimeout(async () => {
      const answer = await search(text.value).catch((error) => ({
        choices: [],
        complete: true,
        note: failureBodyOf(error).detail,
      }));
      if (isLatest) found.value = answer;
    }, TYPING_PAUSE_MS);
    return () => {
      isLatest = false;
      clearTimeout(timer);
    };
  }, [text.value]);
  const list = found.value;
  return (
    <div class="list-search">
      <label>
        {say('unknown.searchList')}
        <input
          ref={input}
          type="search"
          maxLength={200}
          value={text.value}
          onInput={(event) => {
            text.value = event.currentTarget.value;
          }}
        />
      </label>
      <div class="remedy">
        <ChoiceButtons choices={list?.choices ?? []} onPick={onPick} />
        <Button kind="link" onClick={() => onPick(null)}>
          {say('unknown.noValue')}
        </Button>
      </div>
      <small role="status">
        {list?.choices.length === 0 && (list.note ?? say('unknown.nothingFound'))}
        {list?.complete === false && say('unknown.typeMore')}
      </small>
    </div>
  );
}

function ValueView({ header, unknown, ...picker }: Picker & { header: string; unknown: UnknownValue }): VNode {
  const { value, count, suggestions, ambiguous } = unknown;
  const isSearching = useSignal(false);
  const toggle = (): void => {
    isSearching.value = !isSearching.value;
  };
  return (
    <fieldset class="remedy">
      <legend>{say(ambiguous ? 'unknown.ambiguous' : 'unknown.value', { header, value, count })}</legend>
      <ChoiceButtons choices={suggestions} onPick={picker.onPick} />
      <Button icon={Search} isExpanded={isSearching.value} onClick={toggle}>
        {say('unknown.search')}
      </Button>
      {isSearching.value && <ListSearch {...picker} />}
    </fieldset>
  );
}

interface SettledProps {
  settled: Settled[];
  isOpen: boolean;
  headerOf(field: string): string;
  onForget(entry: Settled): void;
}

function SettledView({ settled, isOpen, headerOf, onForget }: SettledProps): VNode {
  return (
    <details open={isOpen}>
      <summary>{say('unknown.settled', { count: settled.length })}</summary>
      <ul>
        {settled.map((entry) => {
          const { field, text: value, choice } = entry;
          return (
            <li key={JSON.stringify([field, value])}>
              {say('unknown.meaning', {
                header: headerOf(field),
                value,
                label: choice?.label ?? say('unknown.noValue'),
              })}
              <IconButton icon={X} label={say('unknown.forget', { value })} onClick={() => onForget(entry)} />
            </li>
          );
        })}
      </ul>
    </details>
  );
}

export function UnknownValues({ session }: { session: Session }): VNode | null {
  const state = session.store.state.value;
  const section = useRef<HTMLElement>(null);
  const source = sourceOf(state);
  if (!source || !mayEdit(state)) return null;
  const report = state.review.checked?.report;
  const settled = session.synonyms.describe(source.choices.synonyms);
  const unsettled = Object.entries(report?.unknown_values ?? {})
    .flatMap(([field, values]) => values.map((unknown) => ({ field, unknown })))
    .filter(({ field, unknown }) => !settled.some((entry) => entry.field === field && entry.text === unknown.value));
  if (settled.length === 0 && unsettled.length === 0) return null;

  const headerOf = (field: string): string => report?.detected.columns[field] ?? field;
  const change = (entries: Settled[]): void => {
    // The button that was pressed goes away, and the keyboard must keep its place.
    section.current?.focus({ preventScroll: true });
    session.retryWith({ synonyms: synonymsOf(entries) });
  };
  const settle = (entry: Settled): void => {
    session.synonyms.keep(entry);
    change([...settled, entry]);
  };
  const forget = (entry: Settled): void => {
    session.synonyms.forget(entry);
    change(without(settled, entry));
  };
  // A remembered key may have left its list since, and then the file is refused until it is forgotten.
  const isRefused = state.file.step === 'refused' || !!state.review.document?.errors;
  return (
    <section ref={section} class="part unknown-values" tabIndex={-1} aria-label={say('control.synonyms')}>
      {unsettled.length > 0 && <strong>{say('control.synonyms')}</strong>}
      {unsettled.slice(0, VALUES_SHOWN).map(({ field, unknown }) => (
        <ValueView
          key={JSON.stringify([field, unknown.value])}
          header={headerOf(field)}
          unknown={unknown}
          search={(search) => session.api.choices({ ...session.address, field, search, limit: CHOICES_SHOWN })}
          onPick={(choice) => settle({ field, text: unknown.value, choice })}
        />
      ))}
      {unsettled.length > VALUES_SHOWN && (
        <small>{say('unknown.more', { count: unsettled.length - VALUES_SHOWN })}</small>
      )}
      {settled.length > 0 && <SettledView settled={settled} isOpen={isRefused} headerOf={headerOf} onForget={forget} />}
    </section>
  );
}
