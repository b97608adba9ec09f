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
    en: 'Since the import, {count, plural, one {# of its rows was} other {# of its rows were}} changed or deleted ({rows}). Undo later imports first, or correct the rows by hand.',
    fr: 'Depuis l’import, {count, plural, one {# de ses lignes a été modifiée ou supprimée} other {# de ses lignes ont été modifiées ou supprimées}} ({rows}). Annulez d’abord les imports plus récents, ou corrigez les lignes à la main.',
    de: 'Seit dem Import {count, plural, one {wurde # seiner Zeilen} other {wurden # seiner Zeilen}} geändert oder gelöscht ({rows}). Machen Sie zuerst spätere Importe rückgängig, oder korrigieren Sie die Zeilen von Hand.',
  },
  'history.rowsReferredTo': {
    en: 'Rows of "{table}" now refer to {count, plural, one {# row} other {# rows}} of the import ({rows}). Remove those references first.',
    fr: 'Des lignes de « {table} » font maintenant référence à {count, plural, one {# ligne} other {# lignes}} de l’import ({rows}). Supprimez d’abord ces références.',
    de: 'Zeilen von „{table}“ verweisen inzwischen auf {count, plural, one {# Zeile} other {# Zeilen}} des Imports ({rows}). Entfernen Sie zuerst diese Verweise.',
  },
  'history.someRowsReferredTo': {
    en: 'Rows of "{table}" now refer to rows of the import ({rows}). Remove those references first.',
    fr: 'Des lignes de « {table} » font maintenant référence à des lignes de l’import ({rows}). Supprimez d’abord ces références.',
    de: 'Zeilen von „{table}“ verweisen inzwischen auf Zeilen des Imports ({rows}). Entfernen Sie zuerst diese Verweise.',
  },
  'history.rowsImportedAgain': {
    en: 'A later import has written {count, plural, one {# row} other {# rows}} of this one again ({rows}). Undo later imports first.',
    fr: 'Un import plus récent a réécrit {count, plural, one {# ligne} other {# lignes}} de celui-ci ({rows}). Annulez d’abord les imports plus récents.',
    de: 'Ein späterer Import hat {count, plural, one {# Zeile} other {# Zeilen}} dieses Imports erneut geschrieben ({rows}). Machen Sie zuerst spätere Importe rückgängig.',
  },
  'history.addedColumnFilled': {
    en: 'A column was added after the import, and {count, plural, one {# of its rows has} other {# of its rows have}} a value there that somebody may have changed ({rows}). Correct the rows by hand.',
    fr: 'Une colonne a été ajoutée après l’import, et {count, plural, one {# de ses lignes y a} other {# de ses lignes y ont}} une valeur que quelqu’un a pu modifier ({rows}). Corrigez les lignes à la main.',
    de: 'Nach dem Import wurde eine Spalte hinzugefügt, und {count, plural, one {# seiner Zeilen hat} other {# seiner Zeilen haben}} dort einen Wert, den jemand geändert haben kann ({rows}). Korrigieren Sie die Zeilen von Hand.',
  },
  'history.rowsNotEditable': {
    en: 'You may not change {count, plural, one {# row} other {# rows}} of the import ({rows}). Ask an administrator to undo it.',
    fr: 'Vous n’avez pas le droit de modifier {count, plural, one {# ligne} other {# lignes}} de l’import ({rows}). Demandez à un administrateur de l’annuler.',
    de: 'Sie dürfen {count, plural, one {# Zeile} other {# Zeilen}} des Imports nicht ändern ({rows}). Bitten Sie einen Administrator, ihn rückgängig zu machen.',
  },
  'history.rowsWouldLeave': {
    en: 'The undo would move {count, plural, one {# row} other {# rows}} to a group that you are not in ({rows}). Ask an administrator to undo the import.',
    fr: 'L’annulation ferait passer {count, plural, one {# ligne} other {# lignes}} dans un groupe dont vous ne faites pas partie ({rows}). Demandez à un administrateur d’annuler l’import.',
    de: 'Das Rückgängigmachen würde {count, plural, one {# Zeile} other {# Zeilen}} in eine Gruppe verschieben, der Sie nicht angehören ({rows}). Bitten Sie einen Administrator, den Import rückgängig zu machen.',
  },
  'history.lostRows': {
    en: 'Some rows of the import could not be found by their key after they were written. If the layer is a view, its trigger must return each row with its key, and the view must show the row.',
    fr: 'Certaines lignes de l’import n’ont pas été retrouvées par leur clé après leur écriture. Si la couche est une vue, son déclencheur doit renvoyer chaque ligne avec sa clé, et la vue doit afficher la ligne.',
    de: 'Einige Zeilen des Imports waren nach dem Schreiben über ihren Schlüssel nicht zu finden. Ist der Layer eine Sicht, muss ihr Trigger jede Zeile mit ihrem Schlüssel zurückgeben, und die Sicht muss die Zeile zeigen.',
  },
  'history.notRevertible': {
    en: 'The table or view does not let the server revert these rows. It needs a grant, or an INSTEAD OF trigger.',
    fr: 'La table ou la vue ne permet pas au serveur de rétablir ces lignes. Il lui faut un droit, ou un déclencheur INSTEAD OF.',
    de: 'Die Tabelle oder Sicht erlaubt dem Server nicht, diese Zeilen zurückzusetzen. Es fehlt ein Recht oder ein INSTEAD-OF-Trigger.',
  },
  'history.notReverted': {
    en: 'The table did not revert exactly the rows that it was asked to ({rows}): its key is not unique, or a trigger interferes.',
    fr: 'La table n’a pas rétabli exactement les lignes demandées ({rows}) : sa clé n’est pas unique, ou un déclencheur intervient.',
    de: 'Die Tabelle hat nicht genau die verlangten Zeilen zurückgesetzt ({rows}): Ihr Schlüssel ist nicht eindeutig, oder ein Trigger greift ein.',
  },
  'history.valuesRefused': {
    en: 'A constraint or trigger of the table refuses to revert rows ({rows}).',
    fr: 'Une contrainte ou un déclencheur de la table refuse de rétablir des lignes ({rows}).',
    de: 'Eine Bedingung oder ein Trigger der Tabelle lehnt es ab, Zeilen zurückzusetzen ({rows}).',
  },
  'history.valuesRefusedBy': {
    en: 'The constraint "{constraint}" of the table refuses the former values ({rows}).',
    fr: 'La contrainte « {constraint} » de la table refuse les anciennes valeurs ({rows}).',
    de: 'Die Bedingung „{constraint}“ der Tabelle lehnt die früheren Werte ab ({rows}).',
  },
  'history.namedRows': {
    en: '{columns}: {values}',
    fr: '{columns} : {values}',
    de: '{columns}: {values}',
  },
  'history.list': {
    en: '{items}',
    fr: '{items}',
    de: '{items}',
  },
  'history.unnamedRows': {
    en: 'their key is a hidden field',
    fr: 'leur clé est un champ masqué',
    de: 'ihr Schlüssel ist ein verborgenes Feld',
  },
  'history.rowsTogether': {
    en: 'several together, but no single one',
    fr: 'plusieurs ensemble, mais aucune seule',
    de: 'mehrere zusammen, aber keine einzeln',
  },
  'history.keysTaken': {
    en: 'The import deleted {count, plural, one {# row} other {# rows}} whose key another row has taken since ({rows}). Undo later imports first, or delete the new rows by hand.',
    fr: 'L’import a supprimé {count, plural, one {# ligne} other {# lignes}} dont la clé a été reprise depuis par une autre ligne ({rows}). Annulez d’abord les imports plus récents, ou supprimez les nouvelles lignes à la main.',
    de: 'Der Import hat {count, plural, one {# Zeile} other {# Zeilen}} gelöscht, deren Schlüssel inzwischen eine andere Zeile hat ({rows}). Machen Sie zuerst spätere Importe rückgängig, oder löschen Sie die neuen Zeilen von Hand.',
  },
  'history.rejectedRuns': {
    en: 'Rejected, with nothing written:',
    fr: 'Rejetés, sans rien écrire :',
    de: 'Abgelehnt, ohne etwas zu schreiben:',
  },
  'history.heading.deleted': { en: 'DELETED', fr: 'SUPPRIMÉES', de: 'GELÖSCHT' },
  'history.heading.reason': { en: 'REASON', fr: 'MOTIF', de: 'GRUND' },
} as const satisfies Topic;
