import { nearest } from '../common/nearest.ts';
import type { ResolvedSettings } from '../imports/settings/resolve.ts';
import type { LayerData } from '../layers/layer-data.ts';
import { phrase, sentences } from '../messages/phrase.ts';
import type { Action } from '../projects/action.ts';
import type { Diagnostics, Place } from './diagnostics.ts';

/** What the layer's form and the action's expressions hold that would surprise the editor. */
export function checkForm(
  action: Action,
  { layer }: LayerData,
  settings: ResolvedSettings,
  place: Place,
  diagnostics: Diagnostics,
): void {
  const { leftOut, extraNames } = settings.expressions;
  for (const { message } of leftOut) diagnostics.add('warning', 'expression_not_compiled', layer, message);
  for (const name of extraNames) {
    const meant = nearest(
      name,
      settings.described.map((field) => field.name),
    );
    const message = sentences(
      phrase('form.extraColumn', { name }),
      meant && phrase('common.didYouMean', { candidate: meant }),
    );
    diagnostics.add('warning', 'rule_column', place, message);
  }
  if (action.type === 'import' && layer.form.isReadOnly) {
    diagnostics.add('warning', 'read_only_layer', place, phrase('form.readOnlyLayer', { layer: layer.title }));
  }
}
