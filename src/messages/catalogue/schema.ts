import type { Topic } from '../language.ts';

/** Why a document does not fit its schema, is not XML, or names a module that cannot be loaded. */
export const SCHEMA = {
  'schema.theValue': { en: 'The value', fr: 'La valeur', de: 'Der Wert' },
  'schema.explained': {
    en: '{subject}: {explanation}',
    fr: '{subject} : {explanation}',
    de: '{subject}: {explanation}',
  },
  'schema.unknownKey': {
    en: 'Unknown key "{key}".',
    fr: 'La clé « {key} » est inconnue.',
    de: 'Der Schlüssel „{key}“ ist unbekannt.',
  },
  'schema.missing': { en: '{subject} is missing.', fr: '{subject} manque.', de: '{subject} fehlt.' },
  'schema.invalid': { en: '{subject} is not valid.', fr: '{subject} n’est pas valide.', de: '{subject} ist ungültig.' },
  'schema.empty': {
    en: '{subject} must not be empty.',
    fr: '{subject} ne doit pas être vide.',
    de: '{subject} darf nicht leer sein.',
  },
  'schema.notAllowed': {
    en: '{subject} must be one of {allowed}.',
    fr: '{subject} doit être l’une de ces valeurs : {allowed}.',
    de: '{subject} muss einer dieser Werte sein: {allowed}.',
  },
  'schema.wrongType': {
    en: '{subject} must be {type, select, string {a text} number {a number} int {a whole number} boolean {true or false} array {a list} object {an object} record {an object} other {of the type {type}}}.',
    fr: '{subject} doit être {type, select, string {un texte} number {un nombre} int {un nombre entier} boolean {true ou false} array {une liste} object {un objet} record {un objet} other {du type {type}}}.',
    de: '{subject} muss {type, select, string {ein Text} number {eine Zahl} int {eine ganze Zahl} boolean {true oder false} array {eine Liste} object {ein Objekt} record {ein Objekt} other {vom Typ {type}}} sein.',
  },
  'schema.wrongFormat': {
    en: '{subject} must {format, select, url {be a URL} email {be an email address} uuid {be a UUID} date {be a date such as 2024-12-31} datetime {be a time such as 2024-12-31T08:00:00Z} other {match {pattern}}}.',
    fr: '{subject} doit {format, select, url {être une URL} email {être une adresse électronique} uuid {être un UUID} date {être une date comme 2024-12-31} datetime {être un instant comme 2024-12-31T08:00:00Z} other {correspondre à {pattern}}}.',
    de: '{subject} muss {format, select, url {eine URL sein} email {eine E-Mail-Adresse sein} uuid {eine UUID sein} date {ein Datum wie 2024-12-31 sein} datetime {ein Zeitpunkt wie 2024-12-31T08:00:00Z sein} other {zu {pattern} passen}}.',
  },
  'schema.tooSmall': {
    en: '{subject} must be {inclusive, select, true {at least} other {more than}} {limit}.',
    fr: '{subject} doit valoir {inclusive, select, true {au moins} other {plus de}} {limit}.',
    de: '{subject} muss {inclusive, select, true {mindestens} other {größer als}} {limit} sein.',
  },
  'schema.tooLarge': {
    en: '{subject} must be {inclusive, select, true {at most} other {less than}} {limit}.',
    fr: '{subject} doit valoir {inclusive, select, true {au plus} other {moins de}} {limit}.',
    de: '{subject} muss {inclusive, select, true {höchstens} other {kleiner als}} {limit} sein.',
  },
  'schema.tooShort': {
    en: '{subject} must have at least {count, number} {unit, select, string {characters} other {items}}.',
    fr: '{subject} doit avoir au moins {count, number} {unit, select, string {caractères} other {éléments}}.',
    de: '{subject} muss mindestens {count, number} {unit, select, string {Zeichen} other {Einträge}} haben.',
  },
  'schema.tooLong': {
    en: '{subject} must have at most {unit, select, string {{count, plural, one {# character} other {# characters}}} other {{count, plural, one {# item} other {# items}}}}.',
    fr: '{subject} doit avoir au plus {unit, select, string {{count, plural, one {# caractère} other {# caractères}}} other {{count, plural, one {# élément} other {# éléments}}}}.',
    de: '{subject} darf höchstens {unit, select, string {{count, number} Zeichen} other {{count, plural, one {# Eintrag} other {# Einträge}}}} haben.',
  },
  'schema.notMultiple': {
    en: '{subject} must be a multiple of {divisor, number}.',
    fr: '{subject} doit être un multiple de {divisor, number}.',
    de: '{subject} muss ein Vielfaches von {divisor, number} sein.',
  },
  'xml.malformed': {
    en: 'The XML is not well formed at line {line}, column {column}.',
    fr: 'Le XML est mal formé à la ligne {line}, colonne {column}.',
    de: 'Das XML ist in Zeile {line}, Spalte {column} nicht wohlgeformt.',
  },
  'xml.unfinished': {
    en: 'The XML ends before all its elements are closed.',
    fr: 'Le XML se termine avant que tous ses éléments soient fermés.',
    de: 'Das XML endet, bevor alle Elemente geschlossen sind.',
  },
  'xml.entities': {
    en: 'Entity definitions are not accepted.',
    fr: 'Les définitions d’entités ne sont pas acceptées.',
    de: 'Definitionen von Entitäten werden nicht angenommen.',
  },
  'xml.tooDeep': {
    en: 'Elements nest more than {depth, number} deep.',
    fr: 'Les éléments sont imbriqués sur plus de {depth, number} niveaux.',
    de: 'Die Elemente sind tiefer als {depth, number} Ebenen verschachtelt.',
  },
  'xml.empty': { en: 'The document is empty.', fr: 'Le document est vide.', de: 'Das Dokument ist leer.' },
  'module.notLoaded': {
    en: 'The module "{name}" cannot be loaded: {cause}',
    fr: 'Le module « {name} » ne peut pas être chargé : {cause}',
    de: 'Das Modul „{name}“ kann nicht geladen werden: {cause}',
  },
  'module.noExport': {
    en: 'The module "{name}" exports no "{member}". Write "module#export".',
    fr: 'Le module « {name} » n’exporte pas « {member} ». Écrivez « module#export ».',
    de: 'Das Modul „{name}“ exportiert kein „{member}“. Schreiben Sie „module#export“.',
  },
} as const satisfies Topic;
