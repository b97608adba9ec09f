import type { Topic } from '../language.ts';

export const HISTORY = {
  'history.importNotFound': {
    en: 'The project has no import with that id. Its history lists them.',
    fr: 'Le projet n’a pas d’import avec cet identifiant. Son historique les énumère.',
    de: 'Das Projekt hat keinen Import mit dieser ID. Sein Verlauf listet alle auf.',
  },
  'history.rejectedRowsExpired': {
    en: 'These rejected rows have expired. Check the file again.',
    fr: 'Ces lignes rejetées ont expiré. Vérifiez de nouveau le fichier.',
    de: 'Diese abgelehnten Zeilen sind abgelaufen. Prüfen Sie die Datei erneut.',
  },
  'history.undoLink': { en: 'Undo this import', fr: 'Annuler cet import', de: 'Diesen Import rückgängig machen' },
  'history.undone': {
    en: 'Import undone: {removed, plural, one {# row} other {# rows}} removed from {layer}, {restored, number} restored',
    fr: 'Import annulé : {removed, plural, one {# ligne supprimée} other {# lignes supprimées}} de {layer}, {restored, plural, one {# restaurée} other {# restaurées}}',
    de: 'Import rückgängig gemacht: {removed, plural, one {# Zeile} other {# Zeilen}} aus {layer} entfernt, {restored, number} wiederhergestellt',
  },
  'history.nothingUndone': {
    en: 'Nothing was undone.',
    fr: 'Rien n’a été annulé.',
    de: 'Es wurde nichts rückgängig gemacht.',
  },
  'history.alreadyUndone': {
    en: 'This import has already been undone.',
    fr: 'Cet import a déjà été annulé.',
    de: 'Dieser Import wurde bereits rückgängig gemacht.',
  },
  'history.noKey': {
    en: 'The table had no primary key, so the rows cannot be found again.',
    fr: 'La table n’avait pas de clé primaire : les lignes ne peuvent donc pas être retrouvées.',
    de: 'Die Tabelle hatte keinen Primärschlüssel, daher lassen sich die Zeilen nicht wiederfinden.',
  },
  'history.otherTable': {
    en: 'The layer now shows another table.',
    fr: 'La couche affiche maintenant une autre table.',
    de: 'Der Layer zeigt inzwischen eine andere Tabelle.',
  },
  'history.lostColumn': {
    en: 'The table has lost its column "{column}" since the import.',
    fr: 'La table a perdu sa colonne « {column} » depuis l’import.',
    de: 'Die Tabelle hat seit dem Import ihre Spalte „{column}“ verloren.',
  },
  'history.rowsChanged': {
    en: 'Since the import, {count, plural, one {# of its rows was} other {# of its rows were}} changed or deleted ({columns}: {rows}). Undo later imports first, or correct the rows by hand.',
    fr: 'Depuis l’import, {count, plural, one {# de ses lignes a été modifiée ou supprimée} other {# de ses lignes ont été modifiées ou supprimées}} ({columns} : {rows}). Annulez d’abord les imports plus récents, ou corrigez les lignes à la main.',
    de: 'Seit dem Import {count, plural, one {wurde # seiner Zeilen} other {wurden # seiner Zeilen}} geändert oder gelöscht ({columns}: {rows}). Machen Sie zuerst spätere Importe rückgängig, oder korrigieren Sie die Zeilen von Hand.',
  },
  'history.rowsReferredTo': {
    en: 'Rows of "{table}" now refer to {count, plural, one {# row} other {# rows}} of the import ({rows}). Remove those references first.',
    fr: 'Des lignes de « {table} » font maintenant référence à {count, plural, one {# ligne} other {# lignes}} de l’import ({rows}). Supprimez d’abord ces références.',
    de: 'Zeilen von „{table}“ verweisen inzwischen auf {count, plural, one {# Zeile} other {# Zeilen}} des Imports ({rows}). Entfernen Sie zuerst diese Verweise.',
  },
  'history.wrongCount': {
    en: 'The table would revert {count, plural, one {# row} other {# rows}} instead of {expected, number}: its key is not unique, or a trigger interferes.',
    fr: 'La table rétablirait {count, plural, one {# ligne} other {# lignes}} au lieu de {expected, number} : sa clé n’est pas unique, ou un déclencheur intervient.',
    de: 'Die Tabelle würde {count, plural, one {# Zeile} other {# Zeilen}} statt {expected, number} zurücksetzen: Ihr Schlüssel ist nicht eindeutig, oder ein Trigger greift ein.',
  },
  'history.valuesRefused': {
    en: 'A constraint or trigger of the table refuses the former values.',
    fr: 'Une contrainte ou un déclencheur de la table refuse les anciennes valeurs.',
    de: 'Eine Bedingung oder ein Trigger der Tabelle lehnt die früheren Werte ab.',
  },
  'history.valuesRefusedBy': {
    en: 'A constraint or trigger of the table refuses the former values ({constraint}).',
    fr: 'Une contrainte ou un déclencheur de la table refuse les anciennes valeurs ({constraint}).',
    de: 'Eine Bedingung oder ein Trigger der Tabelle lehnt die früheren Werte ab ({constraint}).',
  },
} as const satisfies Topic;
