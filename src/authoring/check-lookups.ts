import { sortSynonyms, synonymsFor } from '../imports/labels/synonyms.ts';
import { columnsFromFile } from '../imports/settings/columns.ts';
import type { ResolvedSettings } from '../imports/settings/resolve.ts';
import type { LayerData } from '../layers/layer-data.ts';
import { lookupsOf } from '../lookups/find-lookups.ts';
import { phrase } from '../messages/phrase.ts';
import type { JsonPath } from '../projects/source-file.ts';
import type { Diagnostics, Place } from './diagnostics.ts';

/** The lists that cannot be applied whole, and the synonyms that lead nowhere. */
export async function checkLookups(
  target: LayerData,
  settings: ResolvedSettings,
  at: (...path: JsonPath) => Place,
  diagnostics: Diagnostics,
): Promise<void> {
  const names = columnsFromFile(settings).map(({ name }) => name);
  for (const field of Object.keys(settings.synonyms ?? {}).filter((name) => !names.includes(name))) {
    diagnostics.add('warning', 'unused_synonym', at('synonyms', field), phrase('lookups.synonymField', { field }));
  }
  for (const [field, lookup] of await lookupsOf(target, settings, names)) {
    for (const reason of lookup.gaps) {
      diagnostics.add(
        'warning',
        'list_not_applied',
        target.layer,
        phrase('checks.inColumn', { header: field, reason }),
      );
    }
    const { refused } = await sortSynonyms(lookup, synonymsFor(field, settings.synonyms), {});
    for (const [text, key] of refused) {
      diagnostics.add(
        'warning',
        'unused_synonym',
        at('synonyms', field),
        phrase('lookups.synonymKey', { field, text, key }),
      );
    }
  }
}
