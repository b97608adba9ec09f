import type { Topic } from '../language.ts';

/** Mistakes in an action's import settings, which only the target table shows. */
export const IMPORT_SETTINGS = {
  'importSettings.wrong': {
    en: 'The action "{action}" is set up wrongly. {reason}',
    fr: 'L’action « {action} » est mal configurée. {reason}',
    de: 'Die Aktion „{action}“ ist falsch eingerichtet. {reason}',
  },
  'importSettings.noColumn': {
    en: 'The table of "{layer}" has no column "{column}", which "{setting}" names.',
    fr: 'La table de « {layer} » n’a pas de colonne « {column} », que cite « {setting} ».',
    de: 'Die Tabelle von „{layer}“ hat keine Spalte „{column}“, die „{setting}“ nennt.',
  },
  'importSettings.badImportType': {
    en: '"import_type" must be insert, update or upsert.',
    fr: '« import_type » doit valoir insert, update ou upsert.',
    de: '„import_type“ muss insert, update oder upsert sein.',
  },
  'importSettings.noKey': {
    en: 'Rows of "{layer}" cannot be updated, because its table has no primary key.',
    fr: 'Les lignes de « {layer} » ne peuvent pas être mises à jour, car sa table n’a pas de clé primaire.',
    de: 'Die Zeilen von „{layer}“ können nicht aktualisiert werden, weil die Tabelle keinen Primärschlüssel hat.',
  },
  'importSettings.badGeometrySource': {
    en: '"geometry_source" must be lonlat, wkt or none.',
    fr: '« geometry_source » doit valoir lonlat, wkt ou none.',
    de: '„geometry_source“ muss lonlat, wkt oder none sein.',
  },
  'importSettings.noGeometry': {
    en: 'The layer "{layer}" has no geometry. Set "geometry_source" to "none".',
    fr: 'La couche « {layer} » n’a pas de géométrie. Réglez « geometry_source » sur « none ».',
    de: 'Der Layer „{layer}“ hat keine Geometrie. Setzen Sie „geometry_source“ auf „none“.',
  },
  'importSettings.notPoints': {
    en: 'The layer "{layer}" does not hold points. Set "geometry_source" to "wkt".',
    fr: 'La couche « {layer} » ne contient pas de points. Réglez « geometry_source » sur « wkt ».',
    de: 'Der Layer „{layer}“ enthält keine Punkte. Setzen Sie „geometry_source“ auf „wkt“.',
  },
  'importSettings.withinNeedsLayer': {
    en: '"within_feature" needs a layer with a geometry.',
    fr: '« within_feature » demande une couche avec une géométrie.',
    de: '„within_feature“ braucht einen Layer mit Geometrie.',
  },
  'importSettings.withinNeedsFile': {
    en: '"within_feature" needs a geometry in the file.',
    fr: '« within_feature » demande une géométrie dans le fichier.',
    de: '„within_feature“ braucht eine Geometrie in der Datei.',
  },
  'importSettings.computedColumn': {
    en: 'The column "{column}" is computed. Remove it from "target_fields".',
    fr: 'La colonne « {column} » est calculée. Retirez-la de « target_fields ».',
    de: 'Die Spalte „{column}“ wird berechnet. Entfernen Sie sie aus „target_fields“.',
  },
  'importSettings.geometryNotImported': {
    en: 'Rows cannot be compared on a geometry that is not imported.',
    fr: 'Les lignes ne peuvent pas être comparées sur une géométrie qui n’est pas importée.',
    de: 'Zeilen können nicht über eine Geometrie verglichen werden, die nicht importiert wird.',
  },
  'importSettings.updateNeedsId': {
    en: 'An update needs a "unique_id_field" that is among "target_fields".',
    fr: 'Une mise à jour demande un « unique_id_field » qui figure dans « target_fields ».',
    de: 'Eine Aktualisierung braucht ein „unique_id_field“, das in „target_fields“ steht.',
  },
  'importSettings.queryLayer': {
    en: 'The layer "{layer}" is a query. Import into its table’s layer.',
    fr: 'La couche « {layer} » est une requête. Importez dans la couche de sa table.',
    de: 'Der Layer „{layer}“ ist eine Abfrage. Importieren Sie in den Layer seiner Tabelle.',
  },
  'importSettings.nothingImported': {
    en: 'It imports neither a field nor a geometry.',
    fr: 'Elle n’importe ni champ ni géométrie.',
    de: 'Sie importiert weder ein Feld noch eine Geometrie.',
  },
  'importSettings.nothingTies': {
    en: 'Nothing ties rows to the feature: set "parent_field" or "within_feature".',
    fr: 'Rien ne rattache les lignes à l’objet : réglez « parent_field » ou « within_feature ».',
    de: 'Nichts verbindet die Zeilen mit dem Objekt: Setzen Sie „parent_field“ oder „within_feature“.',
  },
} as const satisfies Topic;
