import type { Topic } from '../language.ts';

/** The map page. */
export const PAGE = {
  'page.layers': { en: 'Layers', fr: 'Couches', de: 'Layer' },
  'page.actions': { en: 'Actions', fr: 'Actions', de: 'Aktionen' },
  'page.problems': { en: 'Problems', fr: 'Problèmes', de: 'Probleme' },
  'page.sidebar': { en: 'Layers and actions', fr: 'Couches et actions', de: 'Layer und Aktionen' },
  'page.map': {
    en: 'Map. Arrow keys move it, + and - zoom, and Enter picks what is at its centre.',
    fr: 'Carte. Les flèches la déplacent, + et - zooment, et Entrée interroge son centre.',
    de: 'Karte. Die Pfeiltasten verschieben sie, + und - zoomen, und die Eingabetaste wählt, was in der Mitte liegt.',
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
    en: 'The action found nothing.',
    fr: 'L’action n’a rien trouvé.',
    de: 'Die Aktion hat nichts gefunden.',
  },
  'page.done': {
    en: 'Done: {count, plural, one {# feature} other {# features}}.',
    fr: 'Terminé : {count, plural, one {# objet} other {# objets}}.',
    de: 'Fertig: {count, plural, one {# Objekt} other {# Objekte}}.',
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
