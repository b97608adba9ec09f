import { setting } from '../../common/citing.ts';
import type { Lookup } from '../../lookups/lookup.ts';
import { AMBIGUOUS, type Doubt, type Translator, UNKNOWN } from '../../lookups/translator.ts';
import { phrase } from '../../messages/phrase.ts';
import { builtIn, type Check, cellLabel } from '../check/checks.ts';
import type { ProblemKinds } from '../check/problem-kinds.ts';
import type { Plan } from '../plan/plan.ts';
import { type Slot, subjectOf } from '../plan/slots.ts';

type Severity = Check['severity'];

function doubtCheck(header: string, doubt: Doubt, severity: Severity): Check {
  const key = doubt === UNKNOWN ? 'lookups.unknownValue' : 'lookups.ambiguousValue';
  return builtIn('valid', doubt.code, cellLabel(header, phrase(key, { setting: setting('synonyms') })), severity);
}

/** For one slot: its translator, and the kinds of problem of the cells that it does not settle. */
export class LabelReader {
  readonly translator: Translator;
  readonly #lookup: Lookup;
  readonly #kinds: Record<Doubt['code'], Record<Severity, number>>;

  constructor(slot: Slot, translator: Translator, kinds: ProblemKinds) {
    const kindsOf = (doubt: Doubt): Record<Severity, number> => ({
      error: kinds.add({ check: doubtCheck(slot.header, doubt, 'error'), subject: subjectOf(slot) }),
      warning: kinds.add({ check: doubtCheck(slot.header, doubt, 'warning'), subject: subjectOf(slot) }),
    });
    this.translator = translator;
    this.#lookup = translator.lookup;
    this.#kinds = { unknown_value: kindsOf(UNKNOWN), ambiguous_value: kindsOf(AMBIGUOUS) };
  }

  /**
   * Undefined where the list has nothing to say. `isReadable`: the column could hold the cell as it is, which it does
   * when the form only warns.
   */
  problemOf(doubt: Doubt, isReadable: boolean): { kind: number; blocks: boolean } | undefined {
    const { isOpen, severity, list } = this.#lookup;
    const isLeftToType = doubt === UNKNOWN && isOpen && (isReadable || list?.kind !== 'table');
    if (isLeftToType) return undefined;
    const blocks = severity === 'error' || !isReadable;
    return { kind: this.#kinds[doubt.code][blocks ? 'error' : 'warning'], blocks };
  }
}

/** Every reading of a field's cell sees its key, also that of a format rule. */
export function labelReaderOf(slot: Slot, { labels }: Plan, kinds: ProblemKinds): LabelReader | undefined {
  const { column } = slot.shownBy ?? slot;
  const ofField = column && labels?.get(column.name);
  return ofField && new LabelReader(slot, ofField.translator, kinds);
}
