import type { Topic } from '../language.ts';

/** The map page. */
export const PAGE = {
  'page.layers': { en: 'Layers', fr: 'Couches', de: 'Layer' },
  'page.actions': { en: 'Actions', fr: 'Actions', de: 'Aktionen' },
  'page.problems': { en: 'Problems', fr: 'Problèmes', de: 'Probleme' },
  'page.sidebar': { en: 'Layers and actions', fr: 'Couches et actions', de: 'Layer und Aktionen' },
  'page.map': {
    en: 'Map. Arrow keys move it, + and - zoom, and Enter picks what is nearest to its centre.',
    fr: 'Carte. Les flèches la déplacent, + et - zooment, et Entrée choisit l’objet le plus proche de son centre.',
    de: 'Karte. Die Pfeiltasten verschieben sie, + und - zoomen, und die Eingabetaste wählt, was der Mitte am nächsten liegt.',
  },
  'page.zoomIn': { en: 'Zoom in', fr: 'Zoomer', de: 'Vergrößern' },
  'page.zoomOut': { en: 'Zoom out', fr: 'Dézoomer', de: 'Verkleinern' },
  'page.allLayers': { en: 'All layers', fr: 'Toutes les couches', de: 'Alle Layer' },
  'page.run': { en: 'Run', fr: 'Lancer', de: 'Ausführen' },
  'page.other': { en: 'Other', fr: 'Autres', de: 'Andere' },
  'page.about': { en: 'About {layer}', fr: 'À propos de {layer}', de: 'Über {layer}' },
  'page.zoomToLayer': { en: 'Zoom to the layer', fr: 'Zoomer sur la couche', de: 'Auf den Layer zoomen' },
  'page.noGeometry': {
    en: 'A table without geometry.',
    fr: 'Une table sans géométrie.',
    de: 'Eine Tabelle ohne Geometrie.',
  },
  'page.notDrawn': { en: 'Not drawn: {reason}', fr: 'Non dessinée : {reason}', de: 'Nicht gezeichnet: {reason}' },
  'page.approximated': {
    en: 'Differences from QGIS',
    fr: 'Différences avec QGIS',
    de: 'Unterschiede zu QGIS',
  },
  'page.outOfScale': {
    en: 'Not shown at this scale.',
    fr: 'Masquée à cette échelle.',
    de: 'In diesem Maßstab ausgeblendet.',
  },
  'page.thinned': {
    en: 'Showing {shown, number} of {all, number} features. Zoom in for all.',
    fr: '{shown, number} objets affichés sur {all, number}. Zoomez pour tout voir.',
    de: '{shown, number} von {all, number} Objekten werden gezeigt. Vergrößern Sie die Karte, um alle zu sehen.',
  },
  'page.selected': {
    en: '{layer}: {count, number} selected',
    fr: '{layer} : {count, plural, one {# objet sélectionné} other {# objets sélectionnés}}',
    de: '{layer}: {count, number} ausgewählt',
  },
  'page.noActions': {
    en: 'There is no action here that you may run.',
    fr: 'Il n’y a ici aucune action que vous puissiez lancer.',
    de: 'Hier gibt es keine Aktion, die Sie ausführen dürfen.',
  },
  'page.projectActions': { en: 'Project', fr: 'Projet', de: 'Projekt' },
  'page.featureHint': {
    en: 'Click a feature on the map for its own actions.',
    fr: 'Cliquez sur un objet de la carte pour ses propres actions.',
    de: 'Klicken Sie auf ein Objekt der Karte, um seine Aktionen zu sehen.',
  },
  'page.featureName': { en: '{layer}: {name}', fr: '{layer} : {name}', de: '{layer}: {name}' },
  'page.result': { en: 'Result', fr: 'Résultat', de: 'Ergebnis' },
  'page.noResult': {
    en: 'Done. The action returned no features.',
    fr: 'Terminé. L’action n’a renvoyé aucun objet.',
    de: 'Fertig. Die Aktion hat keine Objekte zurückgegeben.',
  },
  'page.done': {
    en: 'Done: {count, plural, one {# feature} other {# features}}.',
    fr: 'Terminé : {count, plural, one {# objet} other {# objets}}.',
    de: 'Fertig: {count, plural, one {# Objekt} other {# Objekte}}.',
  },
  'page.finished': { en: 'Done.', fr: 'Terminé.', de: 'Fertig.' },
  'page.clearResult': { en: 'Erase the result', fr: 'Effacer le résultat', de: 'Ergebnis entfernen' },
  'page.resultTable': { en: 'Show as a table', fr: 'Afficher en table', de: 'Als Tabelle anzeigen' },
  'page.stillRunning': {
    en: '"{action}" is still running. Its result will show here.',
    fr: '« {action} » est encore en cours. Son résultat s’affichera ici.',
    de: '„{action}“ läuft noch. Das Ergebnis erscheint hier.',
  },
  'page.tooFewPoints': {
    en: 'The shape needs at least {count, number} points. Go on drawing.',
    fr: 'La forme demande au moins {count, number} points. Continuez à dessiner.',
    de: 'Die Form braucht mindestens {count, number} Punkte. Zeichnen Sie weiter.',
  },
  'page.shapeTooSmall': {
    en: 'The shape is too small. Draw it again.',
    fr: 'La forme est trop petite. Dessinez-la à nouveau.',
    de: 'Die Form ist zu klein. Zeichnen Sie sie erneut.',
  },
  'page.shapeOffGlobe': {
    en: 'A part of the shape lies off the globe. Draw it again.',
    fr: 'Une partie de la forme sort du globe. Dessinez-la à nouveau.',
    de: 'Ein Teil der Form liegt außerhalb der Erde. Zeichnen Sie sie erneut.',
  },
  'page.notOfPattern': {
    en: 'The value must match the pattern {pattern}',
    fr: 'La valeur doit suivre le motif {pattern}',
    de: 'Der Wert muss dem Muster {pattern} entsprechen',
  },
  'page.draw': {
    en: 'Draw on the map. Enter adds a point at its centre.',
    fr: 'Dessinez sur la carte. Entrée ajoute un point en son centre.',
    de: 'Zeichnen Sie auf der Karte. Die Eingabetaste setzt einen Punkt in ihre Mitte.',
  },
  'page.finish': { en: 'Finish', fr: 'Terminer', de: 'Fertig' },
  'page.nextFeature': { en: 'Next feature', fr: 'Objet suivant', de: 'Nächstes Objekt' },
  'page.yes': { en: 'Yes', fr: 'Oui', de: 'Ja' },
  'page.no': { en: 'No', fr: 'Non', de: 'Nein' },
  'page.legendOf': { en: 'Legend of {layer}', fr: 'Légende de {layer}', de: 'Legende von {layer}' },
  'page.drafts': { en: 'Drafts', fr: 'Brouillons', de: 'Entwürfe' },
} as const satisfies Topic;
