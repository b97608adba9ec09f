import type { Topic } from '../language.ts';

/** An import's fields, as `init` and `check --explain` print them. */
export const EXPLAIN = {
  'explain.heading': {
    en: '{action} reads rows for the layer "{layer}".',
    fr: '{action} lit des lignes pour la couche « {layer} ».',
    de: '{action} liest Zeilen für den Layer „{layer}“.',
  },
  'explain.form.enforce': {
    en: 'Its QGIS form is enforced.',
    fr: 'Son formulaire QGIS s’impose.',
    de: 'Sein QGIS-Formular wird durchgesetzt.',
  },
  'explain.form.warn': {
    en: 'Its QGIS form only warns, and gives no defaults.',
    fr: 'Son formulaire QGIS ne fait qu’avertir, et ne fournit pas de valeurs par défaut.',
    de: 'Sein QGIS-Formular warnt nur und liefert keine Standardwerte.',
  },
  'explain.form.ignore': {
    en: 'Its QGIS form is ignored.',
    fr: 'Son formulaire QGIS est ignoré.',
    de: 'Sein QGIS-Formular wird ignoriert.',
  },
  'explain.field': { en: '{name}: {source}', fr: '{name} : {source}', de: '{name}: {source}' },
  'explain.required': {
    en: 'from the file, which must have it',
    fr: 'lu dans le fichier, obligatoire',
    de: 'aus der Datei, erforderlich',
  },
  'explain.optional': {
    en: 'from the file, if it has it',
    fr: 'lu dans le fichier, facultatif',
    de: 'aus der Datei, optional',
  },
  'explain.fromFeature': {
    en: 'from the clicked feature',
    fr: 'tiré de l’objet cliqué',
    de: 'vom angeklickten Objekt',
  },
  'explain.computed': {
    en: 'computed as {expression}',
    fr: 'calculé par {expression}',
    de: 'berechnet als {expression}',
  },
  'explain.filled': {
    en: 'not in the file, filled automatically',
    fr: 'absent du fichier, rempli automatiquement',
    de: 'nicht in der Datei, automatisch gefüllt',
  },
  'explain.notImported': { en: 'not imported', fr: 'non importé', de: 'nicht importiert' },
  'explain.list': { en: 'List: {text}', fr: 'Liste : {text}', de: 'Liste: {text}' },
  'explain.labels': {
    en: 'Its labels are {labels}.',
    fr: 'Ses libellés sont {labels}.',
    de: 'Die Bezeichnungen sind {labels}.',
  },
  'explain.several': {
    en: 'A cell may hold several values.',
    fr: 'Une cellule peut contenir plusieurs valeurs.',
    de: 'Eine Zelle darf mehrere Werte enthalten.',
  },
  'explain.default': { en: 'Default: {expression}', fr: 'Par défaut : {expression}', de: 'Standardwert: {expression}' },
  'explain.defaultOnUpdate': {
    en: 'Default, also on each update: {expression}',
    fr: 'Par défaut, et à chaque mise à jour : {expression}',
    de: 'Standardwert, auch bei jeder Änderung: {expression}',
  },
  'explain.columnDefault': {
    en: 'Default of the column: {expression}',
    fr: 'Valeur par défaut de la colonne : {expression}',
    de: 'Standardwert der Spalte: {expression}',
  },
  'explain.rule': { en: '{label} ({condition})', fr: '{label} ({condition})', de: '{label} ({condition})' },
  'explain.notApplied': {
    en: 'Not applied: {reason}',
    fr: 'Non appliqué : {reason}',
    de: 'Nicht angewendet: {reason}',
  },
  'explain.noAction': {
    en: 'No project has a working import or validation "{name}". "qgs-actions check" lists the broken ones.',
    fr: 'Aucun projet n’a d’import ou de validation « {name} » en état de marche. « qgs-actions check » liste les actions en erreur.',
    de: 'Kein Projekt hat einen lauffähigen Import oder eine Prüfung „{name}“. „qgs-actions check“ nennt die fehlerhaften.',
  },
  'explain.unique': {
    en: 'No two rows may have the same value',
    fr: 'Deux lignes ne peuvent pas avoir la même valeur',
    de: 'Keine zwei Zeilen dürfen denselben Wert haben',
  },
  'explain.notNull': { en: 'It must have a value', fr: 'Une valeur est obligatoire', de: 'Ein Wert ist erforderlich' },
} as const satisfies Topic;
