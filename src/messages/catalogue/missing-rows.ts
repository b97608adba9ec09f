import type { Topic } from '../language.ts';

/** The stored rows that a file lacks. */
export const MISSING_ROWS = {
  'missing.needsUpdate': {
    en: '"missing_rows" needs the "import_type" update or upsert.',
    fr: '« missing_rows » demande un « import_type » update ou upsert.',
    de: '„missing_rows“ braucht den „import_type“ update oder upsert.',
  },
  'missing.nothingToSet': {
    en: '"set" in "missing_rows" needs at least one field and its value.',
    fr: '« set » dans « missing_rows » demande au moins un champ et sa valeur.',
    de: '„set“ in „missing_rows“ braucht mindestens ein Feld und seinen Wert.',
  },
  'missing.cannotSet': {
    en: '"missing_rows" cannot set "{column}", because it is a key or is computed.',
    fr: '« missing_rows » ne peut pas modifier « {column} », qui est une clé ou une colonne calculée.',
    de: '„missing_rows“ kann „{column}“ nicht setzen, weil die Spalte ein Schlüssel ist oder berechnet wird.',
  },
  'missing.badValue': {
    en: '"missing_rows" sets "{column}" to "{value}", which that column cannot hold.',
    fr: '« missing_rows » donne à « {column} » la valeur « {value} », que cette colonne ne peut pas contenir.',
    de: '„missing_rows“ setzt „{column}“ auf „{value}“, was diese Spalte nicht aufnehmen kann.',
  },
  'missing.cannotBringBack': {
    en: 'An undo could not bring back whole the rows deleted from "{layer}". Import into the layer of the table that holds them, or let "missing_rows" set a value.',
    fr: 'Une annulation ne pourrait pas rétablir entièrement les lignes supprimées de « {layer} ». Importez dans la couche de la table qui les contient, ou faites modifier une valeur par « missing_rows ».',
    de: 'Aus „{layer}“ gelöschte Zeilen ließen sich nicht vollständig wiederherstellen. Importieren Sie in den Layer der Tabelle, die sie enthält, oder lassen Sie „missing_rows“ einen Wert setzen.',
  },
  'missing.noPartial': {
    en: 'This action deletes or changes the rows that the file lacks, so it imports all rows or none. Correct the file.',
    fr: 'Cette action supprime ou modifie les lignes absentes du fichier : elle importe donc toutes les lignes ou aucune. Corrigez le fichier.',
    de: 'Diese Aktion löscht oder ändert die Zeilen, die in der Datei fehlen, und importiert daher alle Zeilen oder keine. Korrigieren Sie die Datei.',
  },
  'missing.tooMany': {
    en: 'The file lacks {count, number} of {total, plural, one {# stored row} other {# stored rows}}, but "max_missing" allows only {most, number}%. Check that the file is complete.',
    fr: 'Il manque au fichier {count, plural, one {# ligne enregistrée} other {# lignes enregistrées}} sur {total, number}, mais « max_missing » n’en permet que {most, number} %. Vérifiez que le fichier est complet.',
    de: 'In der Datei {count, plural, one {fehlt #} other {fehlen #}} von {total, plural, one {# gespeicherten Zeile} other {# gespeicherten Zeilen}}, aber „max_missing“ erlaubt nur {most, number} %. Prüfen Sie, ob die Datei vollständig ist.',
  },
  'missing.referredTo': {
    en: 'Rows of "{table}" refer to stored rows that the file lacks ({rows}). Add those to the file, or remove the references.',
    fr: 'Des lignes de « {table} » font référence à des lignes enregistrées absentes du fichier ({rows}). Ajoutez-les au fichier, ou supprimez les références.',
    de: 'Zeilen von „{table}“ verweisen auf gespeicherte Zeilen, die in der Datei fehlen ({rows}). Nehmen Sie diese in die Datei auf, oder entfernen Sie die Verweise.',
  },
  'missing.refused': {
    en: 'A constraint, trigger or row policy refuses to delete or change stored rows that the file lacks ({rows}). Add those to the file.',
    fr: 'Une contrainte, un déclencheur ou une politique de lignes refuse de supprimer ou de modifier des lignes enregistrées absentes du fichier ({rows}). Ajoutez-les au fichier.',
    de: 'Eine Bedingung, ein Trigger oder eine Zeilenrichtlinie lehnt es ab, gespeicherte Zeilen zu löschen oder zu ändern, die in der Datei fehlen ({rows}). Nehmen Sie diese in die Datei auf.',
  },
  'missing.changedMeanwhile': {
    en: 'Stored rows that the file lacks were changed meanwhile, or the key of the layer does not tell them apart. Nothing was written.',
    fr: 'Des lignes enregistrées absentes du fichier ont été modifiées entre-temps, ou la clé de la couche ne les distingue pas. Rien n’a été écrit.',
    de: 'Gespeicherte Zeilen, die in der Datei fehlen, wurden inzwischen geändert, oder der Schlüssel des Layers unterscheidet sie nicht. Es wurde nichts geschrieben.',
  },
  'missing.reported': {
    en: 'The file lacks {count, plural, one {# stored row} other {# stored rows}}.',
    fr: 'Il manque au fichier {count, plural, one {# ligne enregistrée} other {# lignes enregistrées}}.',
    de: 'In der Datei {count, plural, one {fehlt # gespeicherte Zeile} other {fehlen # gespeicherte Zeilen}}.',
  },
  'missing.deleted': {
    en: '{count, plural, one {# stored row that the file lacks was} other {# stored rows that the file lacks were}} deleted.',
    fr: '{count, plural, one {# ligne enregistrée absente du fichier a été supprimée} other {# lignes enregistrées absentes du fichier ont été supprimées}}.',
    de: '{count, plural, one {# gespeicherte Zeile, die in der Datei fehlt, wurde} other {# gespeicherte Zeilen, die in der Datei fehlen, wurden}} gelöscht.',
  },
  'missing.wouldBeDeleted': {
    en: '{count, plural, one {# stored row} other {# stored rows}} that the file lacks would be deleted.',
    fr: '{count, plural, one {# ligne enregistrée absente du fichier serait supprimée} other {# lignes enregistrées absentes du fichier seraient supprimées}}.',
    de: '{count, plural, one {# gespeicherte Zeile, die in der Datei fehlt, würde} other {# gespeicherte Zeilen, die in der Datei fehlen, würden}} gelöscht.',
  },
  'missing.marked': {
    en: '{count, plural, one {# stored row that the file lacks was} other {# stored rows that the file lacks were}} marked as missing.',
    fr: '{count, plural, one {# ligne enregistrée absente du fichier a été marquée comme manquante} other {# lignes enregistrées absentes du fichier ont été marquées comme manquantes}}.',
    de: '{count, plural, one {# gespeicherte Zeile, die in der Datei fehlt, wurde} other {# gespeicherte Zeilen, die in der Datei fehlen, wurden}} als fehlend markiert.',
  },
  'missing.wouldBeMarked': {
    en: '{count, plural, one {# stored row} other {# stored rows}} that the file lacks would be marked as missing.',
    fr: '{count, plural, one {# ligne enregistrée absente du fichier serait marquée comme manquante} other {# lignes enregistrées absentes du fichier seraient marquées comme manquantes}}.',
    de: '{count, plural, one {# gespeicherte Zeile, die in der Datei fehlt, würde} other {# gespeicherte Zeilen, die in der Datei fehlen, würden}} als fehlend markiert.',
  },
  'missing.afterCounts': { en: '{counts}. {missing}', fr: '{counts}. {missing}', de: '{counts}. {missing}' },
  'missing.tooMany.inPanel': {
    en: 'The file lacks {count, number} of {total, plural, one {# stored row} other {# stored rows}}, but this import allows only {most, number}%. Check that the file is complete.',
    fr: 'Il manque au fichier {count, plural, one {# ligne enregistrée} other {# lignes enregistrées}} sur {total, number}, mais cet import n’en permet que {most, number} %. Vérifiez que le fichier est complet.',
    de: 'In der Datei {count, plural, one {fehlt #} other {fehlen #}} von {total, plural, one {# gespeicherten Zeile} other {# gespeicherten Zeilen}}, aber dieser Import erlaubt nur {most, number} %. Prüfen Sie, ob die Datei vollständig ist.',
  },
} as const satisfies Topic;
