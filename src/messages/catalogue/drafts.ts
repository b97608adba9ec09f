import type { Topic } from '../language.ts';

/** Drafts, their edits and their approval. */
export const DRAFTS = {
  'drafts.notFound': {
    en: 'There is no such draft. It may have expired or been deleted. Send the file again.',
    fr: 'Ce brouillon n’existe pas. Il a peut-être expiré ou été supprimé. Envoyez de nouveau le fichier.',
    de: 'Diesen Entwurf gibt es nicht. Er ist vielleicht abgelaufen oder wurde gelöscht. Senden Sie die Datei erneut.',
  },
  'drafts.status.open': {
    en: 'This draft has not been sent for approval.',
    fr: 'Ce brouillon n’a pas été soumis à approbation.',
    de: 'Dieser Entwurf wurde nicht zur Freigabe eingereicht.',
  },
  'drafts.status.pending': {
    en: 'This draft waits for approval, and cannot be changed or sent again until it is rejected.',
    fr: 'Ce brouillon attend une approbation. Il ne peut être ni modifié ni renvoyé tant qu’il n’est pas refusé.',
    de: 'Dieser Entwurf wartet auf Freigabe. Er kann erst nach einer Ablehnung geändert oder erneut gesendet werden.',
  },
  'drafts.status.importing': {
    en: 'This draft is being imported. Wait for the end, or cancel the import.',
    fr: 'Ce brouillon est en cours d’import. Attendez la fin ou annulez l’import.',
    de: 'Dieser Entwurf wird gerade importiert. Warten Sie das Ende ab oder brechen Sie den Import ab.',
  },
  'drafts.status.imported': {
    en: 'This draft has already been imported.',
    fr: 'Ce brouillon a déjà été importé.',
    de: 'Dieser Entwurf wurde bereits importiert.',
  },
  'drafts.status.rejected': {
    en: 'This draft has been rejected. Its sender can correct it and send it again.',
    fr: 'Ce brouillon a été refusé. Son auteur peut le corriger et le renvoyer.',
    de: 'Dieser Entwurf wurde abgelehnt. Wer ihn gesendet hat, kann ihn korrigieren und erneut senden.',
  },
  'drafts.changedMeanwhile': {
    en: 'Another request has just changed this draft. Open it again to see how it stands.',
    fr: 'Une autre requête vient de modifier ce brouillon. Rouvrez-le pour voir où il en est.',
    de: 'Eine andere Anfrage hat diesen Entwurf gerade geändert. Öffnen Sie ihn erneut, um den Stand zu sehen.',
  },
  'drafts.changesDiffer': {
    en: 'Nothing was written, because the changes are no longer those that were shown. Open the draft again, and look at the new changes.',
    fr: 'Rien n’a été écrit, car les modifications ne sont plus celles qui ont été montrées. Rouvrez le brouillon et examinez les nouvelles modifications.',
    de: 'Es wurde nichts geschrieben, weil die Änderungen nicht mehr die gezeigten sind. Öffnen Sie den Entwurf erneut und prüfen Sie die neuen Änderungen.',
  },
  'drafts.tooMany': {
    en: 'You already have {most, plural, one {# draft} other {# drafts}}, which is the limit ([limits] drafts). Import or delete one first.',
    fr: 'Vous avez déjà {most, plural, one {# brouillon} other {# brouillons}}, ce qui est la limite ([limits] drafts). Importez-en ou supprimez-en un d’abord.',
    de: 'Sie haben bereits {most, plural, one {# Entwurf} other {# Entwürfe}}, mehr sind nicht erlaubt ([limits] drafts). Importieren oder löschen Sie zuerst einen.',
  },
  'drafts.tooLarge': {
    en: 'With this file, your drafts would hold more than {most} bytes ([limits] draft_bytes). Import or delete some first.',
    fr: 'Avec ce fichier, vos brouillons dépasseraient {most} octets ([limits] draft_bytes). Importez-en ou supprimez-en d’abord.',
    de: 'Mit dieser Datei wären Ihre Entwürfe größer als {most} Bytes ([limits] draft_bytes). Importieren oder löschen Sie zuerst einige.',
  },
  'drafts.tooManyEdits': {
    en: 'This draft cannot hold more edits. Replace a value throughout its column, or correct the file itself.',
    fr: 'Ce brouillon ne peut pas contenir plus de corrections. Remplacez une valeur dans toute sa colonne, ou corrigez le fichier lui-même.',
    de: 'Dieser Entwurf kann keine weiteren Korrekturen aufnehmen. Ersetzen Sie einen Wert in der ganzen Spalte oder korrigieren Sie die Datei selbst.',
  },
  'drafts.tooFewEdits': {
    en: 'The draft has {count, plural, =0 {no edit} one {only # edit} other {only # edits}} to undo.',
    fr: 'Le brouillon {count, plural, =0 {n’a aucune correction} one {n’a que # correction} other {n’a que # corrections}} à annuler.',
    de: 'Der Entwurf hat {count, plural, =0 {keine Korrektur} one {nur # Korrektur} other {nur # Korrekturen}} zum Zurücknehmen.',
  },
  'drafts.noSuchLine': {
    en: 'No row of the file starts on line {line}.',
    fr: 'Aucune ligne de données du fichier ne commence à la ligne {line}.',
    de: 'In Zeile {line} der Datei beginnt keine Datenzeile.',
  },
  'drafts.noSuchColumn': {
    en: 'The file has no column {column}. Its columns are numbered from 0 to {last}.',
    fr: 'Le fichier n’a pas de colonne {column}. Ses colonnes sont numérotées de 0 à {last}.',
    de: 'Die Datei hat keine Spalte {column}. Ihre Spalten sind von 0 bis {last} nummeriert.',
  },
  'drafts.malformedRow': {
    en: "Line {line} cannot be edited, because it is not a row of data under the file's headers. Leave it out, or correct the file.",
    fr: 'La ligne {line} ne peut pas être modifiée, car ce n’est pas une ligne de données conforme aux en-têtes. Écartez-la ou corrigez le fichier.',
    de: 'Zeile {line} kann nicht bearbeitet werden, weil sie keine zu den Überschriften passende Datenzeile ist. Lassen Sie sie aus oder korrigieren Sie die Datei.',
  },
  'drafts.leftOutWouldBeMissing': {
    en: 'The action has changed: the stored rows of those that you left out would now count as missing from the file. Undo these edits, or choose the file again.',
    fr: 'L’action a changé : les lignes enregistrées de celles que vous avez écartées seraient désormais considérées comme absentes du fichier. Annulez ces modifications, ou choisissez à nouveau le fichier.',
    de: 'Die Aktion wurde geändert: Die gespeicherten Zeilen zu den ausgelassenen gälten nun als in der Datei fehlend. Machen Sie diese Änderungen rückgängig, oder wählen Sie die Datei erneut.',
  },
  'drafts.cannotLeaveOut': {
    en: 'A row cannot be left out here, because its stored row would then count as missing from the file. Correct the row.',
    fr: 'Une ligne ne peut pas être écartée ici, car la ligne enregistrée serait alors considérée comme absente du fichier. Corrigez la ligne.',
    de: 'Hier kann keine Zeile ausgelassen werden, weil die gespeicherte Zeile dann als in der Datei fehlend gälte. Korrigieren Sie die Zeile.',
  },
  'drafts.cannotMove': {
    en: 'Rows can be moved only in a file that has positions, for a layer of points.',
    fr: 'Les lignes ne peuvent être déplacées que dans un fichier qui a des positions, pour une couche de points.',
    de: 'Zeilen lassen sich nur in einer Datei mit Positionen und für einen Punktlayer verschieben.',
  },
  'drafts.notAPoint': {
    en: 'Line {line} cannot be moved, because it is not a single point.',
    fr: 'La ligne {line} ne peut pas être déplacée, car ce n’est pas un point unique.',
    de: 'Zeile {line} kann nicht verschoben werden, weil sie kein einzelner Punkt ist.',
  },
  'drafts.cannotProject': {
    en: "A moved point lies where the file's CRS, EPSG:{srid}, has no coordinates. Choose another place, or undo the move.",
    fr: 'Un point déplacé se trouve là où le SCR du fichier, EPSG:{srid}, n’a pas de coordonnées. Choisissez un autre endroit ou annulez le déplacement.',
    de: 'Ein verschobener Punkt liegt dort, wo das KBS der Datei, EPSG:{srid}, keine Koordinaten hat. Wählen Sie einen anderen Ort oder nehmen Sie das Verschieben zurück.',
  },
  'drafts.layoutHasEdits': {
    en: "With this setting, the draft's edits would fall on other cells. Undo them first.",
    fr: 'Avec ce réglage, les corrections du brouillon porteraient sur d’autres cellules. Annulez-les d’abord.',
    de: 'Mit dieser Einstellung träfen die Korrekturen des Entwurfs andere Zellen. Nehmen Sie sie zuerst zurück.',
  },
  'drafts.columnGone': {
    en: 'The column "{header}" has edits, but is no longer read in the same place. Put the settings back, or undo the edits.',
    fr: 'La colonne « {header} » a des corrections, mais n’est plus lue au même endroit. Rétablissez les réglages ou annulez les corrections.',
    de: 'Die Spalte „{header}“ hat Korrekturen, wird aber nicht mehr an derselben Stelle gelesen. Setzen Sie die Einstellungen zurück oder nehmen Sie die Korrekturen zurück.',
  },
  'drafts.lineGone': {
    en: 'Line {line} has edits, but is no longer read as a row. Put the settings back, or undo the edits.',
    fr: 'La ligne {line} a des corrections, mais n’est plus lue comme une ligne de données. Rétablissez les réglages ou annulez les corrections.',
    de: 'Zeile {line} hat Korrekturen, wird aber nicht mehr als Datenzeile gelesen. Setzen Sie die Einstellungen zurück oder nehmen Sie die Korrekturen zurück.',
  },
  'drafts.opening': { en: 'Opening the file', fr: 'Ouverture du fichier', de: 'Datei wird geöffnet' },
  'drafts.onlyChecks': {
    en: 'This action only checks files, so its draft cannot be imported.',
    fr: 'Cette action ne fait que vérifier des fichiers : son brouillon ne peut pas être importé.',
    de: 'Diese Aktion prüft Dateien nur, daher kann ihr Entwurf nicht importiert werden.',
  },
  'drafts.takesNoFile': {
    en: 'A draft keeps the file that it was made with. Make a new draft for another file.',
    fr: 'Un brouillon garde le fichier avec lequel il a été créé. Créez un nouveau brouillon pour un autre fichier.',
    de: 'Ein Entwurf behält die Datei, mit der er angelegt wurde. Legen Sie für eine andere Datei einen neuen Entwurf an.',
  },
  'drafts.noRejectedRows': {
    en: 'This draft has no rejected rows.',
    fr: 'Ce brouillon n’a pas de lignes rejetées.',
    de: 'Dieser Entwurf hat keine abgelehnten Zeilen.',
  },
  'drafts.importLost': {
    en: 'The server stopped during the import, and nothing was written. Start it again.',
    fr: 'Le serveur s’est arrêté pendant l’import, et rien n’a été écrit. Relancez-le.',
    de: 'Der Server wurde während des Imports beendet, und es wurde nichts geschrieben. Starten Sie ihn erneut.',
  },
  'drafts.senderGone': {
    en: 'The account that sent this draft no longer exists, so the draft cannot be imported.',
    fr: 'Le compte qui a envoyé ce brouillon n’existe plus : le brouillon ne peut pas être importé.',
    de: 'Das Konto, das diesen Entwurf gesendet hat, gibt es nicht mehr. Der Entwurf kann daher nicht importiert werden.',
  },
  'drafts.ownDraft': {
    en: 'You cannot approve or reject your own draft. Ask another approver.',
    fr: 'Vous ne pouvez ni approuver ni refuser votre propre brouillon. Demandez à une autre personne habilitée.',
    de: 'Sie können Ihren eigenen Entwurf weder freigeben noch ablehnen. Bitten Sie eine andere berechtigte Person.',
  },
  'drafts.outOfReach': {
    en: 'This draft changes rows of the layer that you may not see. Somebody who sees them has to review it.',
    fr: 'Ce brouillon modifie des lignes de la couche que vous ne pouvez pas voir. Une personne qui les voit doit l’examiner.',
    de: 'Dieser Entwurf ändert Zeilen des Layers, die Sie nicht sehen dürfen. Eine Person, die sie sieht, muss ihn prüfen.',
  },
  'drafts.waits': {
    en: 'The file waits for approval, and nothing is written yet. It would add {inserted, plural, one {# row} other {# rows}}, update {updated, number} and delete {deleted, number}.',
    fr: 'Le fichier attend une approbation, et rien n’est encore écrit. Il ajouterait {inserted, plural, one {# ligne} other {# lignes}}, en modifierait {updated, number} et en supprimerait {deleted, number}.',
    de: 'Die Datei wartet auf Freigabe, und noch wurde nichts geschrieben. Sie würde {inserted, plural, one {# Zeile} other {# Zeilen}} hinzufügen, {updated, number} ändern und {deleted, number} löschen.',
  },
  'drafts.link': { en: 'The draft', fr: 'Le brouillon', de: 'Der Entwurf' },
  'drafts.editsLink': {
    en: 'The edits made to the file',
    fr: 'Les corrections apportées au fichier',
    de: 'Die Korrekturen an der Datei',
  },
  'drafts.cli.none': { en: 'There are no drafts.', fr: 'Il n’y a aucun brouillon.', de: 'Es gibt keine Entwürfe.' },
  'drafts.cli.status': { en: 'status', fr: 'état', de: 'Status' },
  'drafts.cli.edits': { en: 'edits', fr: 'corrections', de: 'Korrekturen' },
  'drafts.cli.sentBy': {
    en: '{file}, sent by {login} for "{action}". Status: {status}.',
    fr: '{file}, envoyé par {login} pour « {action} ». État : {status}.',
    de: '{file}, gesendet von {login} für „{action}“. Status: {status}.',
  },
  'drafts.cli.rejected': {
    en: 'The draft was rejected, and is back with {login}.',
    fr: 'Le brouillon a été refusé et renvoyé à {login}.',
    de: 'Der Entwurf wurde abgelehnt und liegt wieder bei {login}.',
  },
  'drafts.cli.approvedBy': { en: 'approved by {login}', fr: 'approuvé par {login}', de: 'freigegeben von {login}' },
  'access.logInTo.useDraft': {
    en: 'Log in to use this draft.',
    fr: 'Connectez-vous pour utiliser ce brouillon.',
    de: 'Melden Sie sich an, um diesen Entwurf zu verwenden.',
  },
  'access.mayNot.useDraft': {
    en: 'You may not use this draft.',
    fr: 'Vous ne pouvez pas utiliser ce brouillon.',
    de: 'Sie dürfen diesen Entwurf nicht verwenden.',
  },
  'access.logInTo.approveDraft': {
    en: 'Log in to approve or reject this draft.',
    fr: 'Connectez-vous pour approuver ou refuser ce brouillon.',
    de: 'Melden Sie sich an, um diesen Entwurf freizugeben oder abzulehnen.',
  },
  'access.mayNot.approveDraft': {
    en: 'You may not approve or reject this draft.',
    fr: 'Vous ne pouvez ni approuver ni refuser ce brouillon.',
    de: 'Sie dürfen diesen Entwurf weder freigeben noch ablehnen.',
  },
} as const satisfies Topic;
