import type { Topic } from '../language.ts';

/** Maps that QGIS Server draws. */
export const PICTURES = {
  'pictures.failed': {
    en: 'QGIS Server gave no picture. An administrator can see the cause.',
    fr: 'QGIS Server n’a pas fourni d’image. Un administrateur peut en voir la cause.',
    de: 'QGIS Server hat kein Bild geliefert. Ein Administrator kann die Ursache sehen.',
  },
  'pictures.notDrawn': {
    en: 'QGIS Server does not draw the layer "{id}" for you.',
    fr: 'QGIS Server ne dessine pas la couche « {id} » pour vous.',
    de: 'QGIS Server zeichnet den Layer „{id}“ nicht für Sie.',
  },
  'pictures.badFrame': {
    en: 'Give "bbox" as four numbers, "width" and "height" as whole numbers up to {most, number}, and "density" from 0.5 to {density}.',
    fr: 'Donnez « bbox » sous forme de quatre nombres, « width » et « height » en entiers jusqu’à {most, number}, et « density » de 0.5 à {density}.',
    de: 'Geben Sie „bbox“ als vier Zahlen an, „width“ und „height“ als ganze Zahlen bis {most, number} und „density“ von 0.5 bis {density}.',
  },
} as const satisfies Topic;
