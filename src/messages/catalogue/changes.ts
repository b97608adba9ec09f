import type { Topic } from '../language.ts';

/** The list of what an update changes. */
export const CHANGES = {
  'changes.link': {
    en: 'The changes, with their old and new values',
    fr: 'Les modifications, avec leurs anciennes et nouvelles valeurs',
    de: 'Die Änderungen mit ihren alten und neuen Werten',
  },
  'changes.notFound': {
    en: 'There is no such list of changes. That of a validation expires: check the file again.',
    fr: 'Cette liste de modifications n’existe pas. Celle d’une validation expire : vérifiez de nouveau le fichier.',
    de: 'Diese Liste der Änderungen gibt es nicht. Die einer Prüfung läuft ab: Prüfen Sie die Datei erneut.',
  },
  'changes.badQuery': {
    en: '"format" must be csv or json, and "limit" a whole number.',
    fr: '« format » doit valoir csv ou json, et « limit » un nombre entier.',
    de: '„format“ muss csv oder json sein, und „limit“ eine ganze Zahl.',
  },
  'changes.heading': { en: 'Changes:', fr: 'Modifications :', de: 'Änderungen:' },
  'changes.updated': { en: '{id} (line {line})', fr: '{id} (ligne {line})', de: '{id} (Zeile {line})' },
  'changes.deleted': { en: '{id} is deleted', fr: '{id} est supprimé', de: '{id} wird gelöscht' },
  'changes.missing': {
    en: '{id} is not in the file',
    fr: '{id} n’est pas dans le fichier',
    de: '{id} fehlt in der Datei',
  },
  'changes.withDetails': { en: '{row}: {details}', fr: '{row} : {details}', de: '{row}: {details}' },
  'changes.field': { en: '{field} {old} → {new}', fr: '{field} {old} → {new}', de: '{field} {old} → {new}' },
  'changes.moved': {
    en: 'moved by {metres, number} m',
    fr: 'déplacé de {metres, number} m',
    de: 'um {metres, number} m verschoben',
  },
  'changes.more': {
    en: 'There are more. Write them all to a file with --changes FILE.',
    fr: 'Il y en a d’autres. Écrivez-les toutes dans un fichier avec --changes FICHIER.',
    de: 'Es gibt weitere. Schreiben Sie alle mit --changes DATEI in eine Datei.',
  },
} as const satisfies Topic;
