import type { Topic } from '../language.ts';

export const IMPORTS = {
  'imports.repeatedHeader': {
    en: 'The header "{header}" is repeated, in columns {places}. Rename or remove one.',
    fr: 'L’en-tête « {header} » est répété, dans les colonnes {places}. Renommez-en ou supprimez-en un.',
    de: 'Die Überschrift „{header}“ kommt mehrfach vor, in den Spalten {places}. Benennen Sie eine um oder entfernen Sie sie.',
  },
  'imports.missingColumn': {
    en: 'The column "{column}" is missing.',
    fr: 'La colonne « {column} » manque.',
    de: 'Die Spalte „{column}“ fehlt.',
  },
  'imports.fileHasHeaders': {
    en: 'The file has {headers}.',
    fr: 'Le fichier contient {headers}.',
    de: 'Die Datei enthält {headers}.',
  },
  'imports.renameOrMap': {
    en: 'Rename a header, or map it with {setting}.',
    fr: 'Renommez un en-tête, ou associez-le avec {setting}.',
    de: 'Benennen Sie eine Überschrift um, oder ordnen Sie sie mit {setting} zu.',
  },
  'imports.renameOrMap.inPanel': {
    en: 'Rename a header, or choose one under {setting}.',
    fr: 'Renommez un en-tête, ou choisissez-en un sous {setting}.',
    de: 'Benennen Sie eine Überschrift um, oder wählen Sie eine unter {setting}.',
  },
  'imports.unknownMapping': {
    en: '"columns" maps "{name}", which this action does not import.',
    fr: '« columns » associe « {name} », que cette action n’importe pas.',
    de: '„columns“ ordnet „{name}“ zu, was diese Aktion nicht importiert.',
  },
  'imports.canMap': {
    en: 'It can map {names}.',
    fr: 'Vous pouvez associer {names}.',
    de: 'Zuordnen lassen sich {names}.',
  },
  'imports.unknownSourceSrid': {
    en: 'The database knows no SRID {srid}. Set {setting} to an EPSG code.',
    fr: 'La base de données ne connaît pas le SRID {srid}. Indiquez un code EPSG dans {setting}.',
    de: 'Die Datenbank kennt die SRID {srid} nicht. Setzen Sie {setting} auf einen EPSG-Code.',
  },
  'imports.cannotProject': {
    en: 'Some coordinates cannot be projected from EPSG:{srid} into the table’s CRS. Check {setting}.',
    fr: 'Certaines coordonnées ne peuvent pas être projetées de EPSG:{srid} vers le SCR de la table. Vérifiez {setting}.',
    de: 'Einige Koordinaten lassen sich nicht von EPSG:{srid} in das KBS der Tabelle umrechnen. Prüfen Sie {setting}.',
  },
  'imports.labelledRule': { en: '"{code}" ({label})', fr: '« {code} » ({label})', de: '„{code}“ ({label})' },
  'imports.ruleColumnMissing': {
    en: 'The rule {rule} cannot run: it uses the column "{column}", which the file lacks. Add the column, or have the rule corrected.',
    fr: 'La règle {rule} ne peut pas s’exécuter : elle utilise la colonne « {column} », absente du fichier. Ajoutez la colonne, ou faites corriger la règle.',
    de: 'Die Regel {rule} kann nicht ausgeführt werden: Sie verwendet die Spalte „{column}“, die in der Datei fehlt. Fügen Sie die Spalte hinzu, oder lassen Sie die Regel korrigieren.',
  },
  'imports.ruleFailed': {
    en: 'The rule {rule} cannot run, so nothing was checked or written. The project’s editor must correct its SQL.',
    fr: 'La règle {rule} ne peut pas s’exécuter : rien n’a été vérifié ni écrit. L’auteur du projet doit corriger son SQL.',
    de: 'Die Regel {rule} kann nicht ausgeführt werden, daher wurde nichts geprüft oder geschrieben. Wer das Projekt pflegt, muss ihr SQL korrigieren.',
  },
  'imports.wrongCount': {
    en: 'The table took {written, plural, one {# row} other {# rows}} instead of {planned, number}: a trigger, a row policy or another user has interfered. Nothing was written.',
    fr: 'La table a accepté {written, plural, one {# ligne} other {# lignes}} au lieu de {planned, number} : un déclencheur, une politique de sécurité ou un autre utilisateur est intervenu. Rien n’a été écrit.',
    de: 'Die Tabelle hat {written, plural, one {# Zeile} other {# Zeilen}} statt {planned, number} angenommen: Ein Trigger, eine Zeilenrichtlinie oder ein anderer Benutzer hat eingegriffen. Es wurde nichts geschrieben.',
  },
  'imports.noRows': {
    en: 'The file has no rows below its header.',
    fr: 'Le fichier n’a aucune ligne sous son en-tête.',
    de: 'Die Datei hat unter ihrer Kopfzeile keine Zeilen.',
  },
  'imports.noPartial': {
    en: 'This action imports all rows or none. Its editor can set "allow_partial".',
    fr: 'Cette action importe toutes les lignes ou aucune. Son auteur peut activer « allow_partial ».',
    de: 'Diese Aktion importiert alle Zeilen oder keine. Wer sie pflegt, kann „allow_partial“ setzen.',
  },
  'imports.line': { en: 'line {line}', fr: 'ligne {line}', de: 'Zeile {line}' },
  'imports.reading': {
    en: 'Reading: {count, plural, one {# row} other {# rows}}',
    fr: 'Lecture : {count, plural, one {# ligne} other {# lignes}}',
    de: 'Lesen: {count, plural, one {# Zeile} other {# Zeilen}}',
  },
  'imports.checking': { en: 'Checking the rules', fr: 'Vérification des règles', de: 'Die Regeln werden geprüft' },
  'imports.comparing': {
    en: 'Comparing with the table',
    fr: 'Comparaison avec la table',
    de: 'Vergleich mit der Tabelle',
  },
  'imports.writing': { en: 'Writing the rows', fr: 'Écriture des lignes', de: 'Die Zeilen werden geschrieben' },
  'imports.listingRejected': {
    en: 'Listing the rejected rows',
    fr: 'Liste des lignes refusées en préparation',
    de: 'Die abgelehnten Zeilen werden aufgelistet',
  },
  'imports.rejectedRowsLink': {
    en: 'The rejected rows, with their reasons',
    fr: 'Les lignes refusées, avec leurs motifs',
    de: 'Die abgelehnten Zeilen mit ihren Gründen',
  },
  'imports.undoLink': { en: 'Undo this import', fr: 'Annuler cet import', de: 'Diesen Import rückgängig machen' },
  'summary.nothingImported': {
    en: 'Nothing was imported.',
    fr: 'Rien n’a été importé.',
    de: 'Es wurde nichts importiert.',
  },
  'summary.rejected': {
    en: '{invalid, number} of {rows, plural, one {# row} other {# rows}} rejected: {causes}',
    fr: '{invalid, plural, one {# ligne refusée} other {# lignes refusées}} sur {rows, number} : {causes}',
    de: '{invalid, number} von {rows, plural, one {# Zeile} other {# Zeilen}} abgelehnt: {causes}',
  },
  'summary.cause': { en: '{label} (line {line})', fr: '{label} (ligne {line})', de: '{label} (Zeile {line})' },
  'summary.twoCauses': { en: '{first}; {second}', fr: '{first} ; {second}', de: '{first}; {second}' },
  'summary.moreCauses': {
    en: '{count, number} more',
    fr: '{count, plural, one {# autre} other {# autres}}',
    de: '{count, plural, one {# weiterer Fehler} other {# weitere Fehler}}',
  },
  'summary.duplicates': {
    en: '{count, plural, one {# duplicate (line {line})} other {# duplicates (the first on line {line})}}',
    fr: '{count, plural, one {# doublon (ligne {line})} other {# doublons (le premier à la ligne {line})}}',
    de: '{count, plural, one {# Duplikat (Zeile {line})} other {# Duplikate (das erste in Zeile {line})}}',
  },
  'summary.imported': {
    en: '{count, plural, one {# row} other {# rows}} imported into {layer}',
    fr: '{count, plural, one {# ligne importée} other {# lignes importées}} dans {layer}',
    de: '{count, plural, one {# Zeile} other {# Zeilen}} in {layer} importiert',
  },
  'summary.wouldBeImported': {
    en: '{count, plural, one {# row} other {# rows}} would be imported into {layer}',
    fr: '{count, plural, one {# ligne serait importée} other {# lignes seraient importées}} dans {layer}',
    de: '{count, plural, one {# Zeile würde} other {# Zeilen würden}} in {layer} importiert',
  },
  'summary.withUpdates': {
    en: '{added}, {updated, number} updated, {unchanged, number} unchanged',
    fr: '{added}, {updated, plural, one {# mise à jour} other {# mises à jour}}, {unchanged, plural, one {# inchangée} other {# inchangées}}',
    de: '{added}, {updated, number} aktualisiert, {unchanged, number} unverändert',
  },
  'summary.withSkipped': {
    en: '{counts}; {skipped, number} of {rows, number} left out',
    fr: '{counts} ; {skipped, plural, one {# écartée} other {# écartées}} sur {rows, number}',
    de: '{counts}; {skipped, number} von {rows, number} ausgelassen',
  },
  'summary.fileValid': {
    en: 'The file is valid: {counts}',
    fr: 'Le fichier est valide : {counts}',
    de: 'Die Datei ist gültig: {counts}',
  },
  'summary.storedValid': {
    en: '{count, plural, one {# row} other {# rows}} of {layer} checked: no error',
    fr: '{count, plural, one {# ligne de {layer} vérifiée} other {# lignes de {layer} vérifiées}} : aucune erreur',
    de: '{count, plural, one {# Zeile} other {# Zeilen}} von {layer} geprüft: kein Fehler',
  },
  'summary.warning': {
    en: '{label} ({count, plural, one {# row} other {# rows}})',
    fr: '{label} ({count, plural, one {# ligne} other {# lignes}})',
    de: '{label} ({count, plural, one {# Zeile} other {# Zeilen}})',
  },
  'imports.changedMeanwhile': {
    en: 'During the import, somebody else changed the key or the group of {count, plural, one {# row} other {# rows}} that it was to update. Nothing was written: send the file again.',
    fr: 'Pendant l’import, quelqu’un d’autre a modifié la clé ou le groupe de {count, plural, one {# ligne} other {# lignes}} à mettre à jour. Rien n’a été écrit : renvoyez le fichier.',
    de: 'Während des Imports hat jemand anderes den Schlüssel oder die Gruppe von {count, plural, one {# Zeile} other {# Zeilen}} geändert, die aktualisiert werden sollten. Es wurde nichts geschrieben: Senden Sie die Datei erneut.',
  },
  'imports.mayNotAddMetadata': {
    en: 'The database role may not add the column import_metadata to the table. Run "qgs-actions migrate" once as the table’s owner, or set "metadata" to false in the action.',
    fr: 'Le rôle de la base de données ne peut pas ajouter la colonne import_metadata à la table. Lancez une fois « qgs-actions migrate » en tant que propriétaire de la table, ou réglez « metadata » sur false dans l’action.',
    de: 'Die Datenbankrolle darf der Tabelle die Spalte import_metadata nicht hinzufügen. Führen Sie einmal „qgs-actions migrate“ als Eigentümer der Tabelle aus, oder setzen Sie in der Aktion „metadata“ auf false.',
  },
  'imports.deletesWithoutUndo': {
    en: 'This import would delete rows, but could not be undone, because the layer does not show some of the rows that it writes. Nothing was written. Remove those rows from the file.',
    fr: 'Cet import supprimerait des lignes, mais ne pourrait pas être annulé, car la couche n’affiche pas certaines des lignes qu’il écrit. Rien n’a été écrit. Retirez ces lignes du fichier.',
    de: 'Dieser Import würde Zeilen löschen, ließe sich aber nicht rückgängig machen, weil der Layer einige der geschriebenen Zeilen nicht zeigt. Es wurde nichts geschrieben. Entfernen Sie diese Zeilen aus der Datei.',
  },
} as const satisfies Topic;
