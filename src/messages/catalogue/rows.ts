import type { Topic } from '../language.ts';

/** The routes behind the map's popups and tables. */
export const ROWS = {
  'rows.noTable': {
    en: 'The layer "{layer}" has no table, because it has no popup and is not published in WFS.',
    fr: 'La couche « {layer} » n’a pas de table, car elle n’a pas de popup et n’est pas publiée en WFS.',
    de: 'Der Layer „{layer}“ hat keine Tabelle, weil er kein Popup hat und nicht im WFS veröffentlicht ist.',
  },
  'rows.unknownSortField': {
    en: 'The table has no field "{field}" to sort by.',
    fr: 'La table n’a pas de champ « {field} » pour le tri.',
    de: 'Die Tabelle hat kein Feld „{field}“ zum Sortieren.',
  },
  'rows.badNumber': {
    en: '"{name}" must be a whole number from {least, number} to {most, number}.',
    fr: '« {name} » doit être un nombre entier de {least, number} à {most, number}.',
    de: '„{name}“ muss eine ganze Zahl von {least, number} bis {most, number} sein.',
  },
  'rows.twoFilters': {
    en: 'Give "importId" or "relationId", not both.',
    fr: 'Donnez « importId » ou « relationId », pas les deux.',
    de: 'Geben Sie „importId“ oder „relationId“ an, nicht beide.',
  },
  'rows.unknownRelation': {
    en: 'This layer has no relation "{id}" that you can follow.',
    fr: 'Cette couche n’a pas de relation « {id} » que vous puissiez suivre.',
    de: 'Dieser Layer hat keine Beziehung „{id}“, der Sie folgen können.',
  },
  'rows.untraceable': {
    en: 'The rows of this import cannot be found again, because the table has no key, or its key has changed.',
    fr: 'Les lignes de cet import sont introuvables, car la table n’a pas de clé, ou sa clé a changé.',
    de: 'Die Zeilen dieses Imports sind nicht auffindbar, weil die Tabelle keinen oder einen anderen Schlüssel hat.',
  },
  'rows.tooLarge': {
    en: 'These rows are larger than the {bytes, number} bytes that an answer may have.',
    fr: 'Ces lignes dépassent les {bytes, number} octets permis pour une réponse.',
    de: 'Diese Zeilen sind größer als die {bytes, number} Bytes, die eine Antwort haben darf.',
  },
} as const satisfies Topic;
