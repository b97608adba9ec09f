// A constraint of the form, as people are told of it.
import type { Constraint, Field } from '../../layers/fields.ts';
import { type Phrase, phrase, type Wording } from '../../messages/phrase.ts';
import type { ResolvedSettings } from '../settings/resolve.ts';

function rangeLabel(title: string, { min, max }: { min?: number; max?: number }): Phrase {
  if (min === undefined) return phrase('form.atMost', { title, max: max ?? 0 });
  return max === undefined ? phrase('form.atLeast', { title, min }) : phrase('form.between', { title, min, max });
}

export function constraintLabel({ title }: Field, constraint: Constraint): Wording {
  switch (constraint.kind) {
    case 'notNull':
    case 'unique':
      return phrase(`form.${constraint.kind}`, { title });
    case 'range':
      return rangeLabel(title, constraint);
    case 'checkBox':
      return phrase('form.checkBox', { title, checked: constraint.checked, unchecked: constraint.unchecked });
    case 'expression':
      return constraint.description ?? phrase('form.expression', { title, expression: constraint.expression.trim() });
  }
}

export function constraintSeverity({ form }: ResolvedSettings, { strength }: Constraint): 'error' | 'warning' {
  return form === 'enforce' && strength === 'hard' ? 'error' : 'warning';
}
