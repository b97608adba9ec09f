import type { Topic } from '../language.ts';

/** What the page's own drawing leaves out or simplifies. */
export const DRAWING = {
  'drawing.ofLayer': {
    en: 'Without QGIS Server, the layer "{layer}" does not look as it does in QGIS.',
    fr: 'Sans QGIS Server, la couche « {layer} » n’a pas le même aspect que dans QGIS.',
    de: 'Ohne QGIS Server sieht der Layer „{layer}“ nicht so aus wie in QGIS.',
  },
  'drawing.layerNotDrawn': {
    en: 'Without QGIS Server, the layer "{layer}" is not drawn.',
    fr: 'Sans QGIS Server, la couche « {layer} » n’est pas dessinée.',
    de: 'Ohne QGIS Server wird der Layer „{layer}“ nicht gezeichnet.',
  },
  'drawing.renderer': {
    en: 'Its kind of symbology ({type}) is replaced by plain symbols.',
    fr: 'Son type de symbologie ({type}) est remplacé par des symboles simples.',
    de: 'Seine Art der Symbolisierung ({type}) wird durch einfache Symbole ersetzt.',
  },
  'drawing.symbolLayer': {
    en: 'A symbol of the kind {type} is drawn in a plain colour.',
    fr: 'Un symbole de type {type} est dessiné en couleur unie.',
    de: 'Ein Symbol der Art {type} wird einfarbig gezeichnet.',
  },
  'drawing.shape': {
    en: 'The marker "{shape}" is drawn as a circle.',
    fr: 'Le symbole « {shape} » est dessiné comme un cercle.',
    de: 'Die Markierung „{shape}“ wird als Kreis gezeichnet.',
  },
  'drawing.noPicture': {
    en: 'The SVG "{file}" is drawn as a circle. It must be embedded in the project or lie in the repository, and have at most {kilobytes, number} kB.',
    fr: 'Le SVG « {file} » est dessiné comme un cercle. Il doit être intégré au projet ou se trouver dans le répertoire, et ne pas dépasser {kilobytes, number} ko.',
    de: 'Das SVG „{file}“ wird als Kreis gezeichnet. Es muss im Projekt eingebettet sein oder im Repository liegen und darf höchstens {kilobytes, number} kB haben.',
  },
  'drawing.mapUnits': {
    en: 'Sizes in map units are replaced by a fixed size.',
    fr: 'Les tailles en unités de carte sont remplacées par une taille fixe.',
    de: 'Größen in Karteneinheiten werden durch eine feste Größe ersetzt.',
  },
  'drawing.override': {
    en: 'The data-defined setting "{name}" is not applied.',
    fr: 'Le réglage « {name} », défini par les données, n’est pas appliqué.',
    de: 'Die datendefinierte Einstellung „{name}“ wird nicht angewendet.',
  },
  'drawing.offset': {
    en: 'Lines and fills are drawn without their offset.',
    fr: 'Les lignes et les remplissages sont dessinés sans leur décalage.',
    de: 'Linien und Füllungen werden ohne ihren Versatz gezeichnet.',
  },
  'drawing.effects': {
    en: 'Draw effects are left out.',
    fr: 'Les effets de dessin sont omis.',
    de: 'Zeicheneffekte werden weggelassen.',
  },
  'drawing.diagrams': {
    en: 'Diagrams are left out.',
    fr: 'Les diagrammes sont omis.',
    de: 'Diagramme werden weggelassen.',
  },
  'drawing.labelRules': {
    en: 'Rule-based labels are left out.',
    fr: 'Les étiquettes basées sur des règles sont omises.',
    de: 'Regelbasierte Beschriftungen werden weggelassen.',
  },
  'drawing.labelDecoration': {
    en: 'Labels have no background and no shadow.',
    fr: 'Les étiquettes n’ont ni fond ni ombre.',
    de: 'Beschriftungen haben weder Hintergrund noch Schatten.',
  },
  'drawing.hiddenSymbols': {
    en: 'Its symbols depend on a hidden field, so all features get one plain symbol.',
    fr: 'Ses symboles dépendent d’un champ masqué : tous les objets ont donc le même symbole simple.',
    de: 'Seine Symbole hängen von einem verborgenen Feld ab, daher erhalten alle Objekte dasselbe einfache Symbol.',
  },
  'drawing.hiddenLabels': {
    en: 'Its labels would show a hidden field, so they are left out.',
    fr: 'Ses étiquettes montreraient un champ masqué : elles sont donc omises.',
    de: 'Seine Beschriftungen würden ein verborgenes Feld zeigen und werden daher weggelassen.',
  },
  'drawing.ruleNotCompiled': {
    en: 'The rule "{label}" cannot be worked out. Its features get the symbol of another rule, or a plain one.',
    fr: 'La règle « {label} » ne peut pas être évaluée. Ses objets ont le symbole d’une autre règle, ou un symbole simple.',
    de: 'Die Regel „{label}“ lässt sich nicht auswerten. Ihre Objekte erhalten das Symbol einer anderen Regel oder ein einfaches.',
  },
  'drawing.labelsNotCompiled': {
    en: 'The text of its labels cannot be worked out, so they are left out.',
    fr: 'Le texte de ses étiquettes ne peut pas être évalué : elles sont donc omises.',
    de: 'Der Text seiner Beschriftungen lässt sich nicht auswerten, daher werden sie weggelassen.',
  },
  'drawing.raster': {
    en: 'A raster needs QGIS Server.',
    fr: 'Un raster nécessite QGIS Server.',
    de: 'Ein Raster braucht QGIS Server.',
  },
  'drawing.fileFormat': {
    en: 'Its file is not a GeoPackage, a shapefile, GeoJSON or FlatGeobuf.',
    fr: 'Son fichier n’est ni un GeoPackage, ni un shapefile, ni du GeoJSON, ni du FlatGeobuf.',
    de: 'Seine Datei ist weder GeoPackage noch Shapefile, GeoJSON oder FlatGeobuf.',
  },
  'drawing.noFile': {
    en: 'Its file is missing, or lies outside the repository.',
    fr: 'Son fichier est absent, ou se trouve hors du répertoire.',
    de: 'Seine Datei fehlt oder liegt außerhalb des Repositorys.',
  },
  'drawing.fileTooLarge': {
    en: 'Its file holds more than {megabytes, number} MB of features. Move them to PostGIS, or use QGIS Server.',
    fr: 'Son fichier contient plus de {megabytes, number} Mo d’objets. Placez-les dans PostGIS, ou utilisez QGIS Server.',
    de: 'Seine Datei enthält mehr als {megabytes, number} MB an Objekten. Legen Sie sie in PostGIS ab, oder verwenden Sie QGIS Server.',
  },
  'drawing.fileUnreadable': {
    en: 'Its file cannot be read.',
    fr: 'Son fichier est illisible.',
    de: 'Seine Datei lässt sich nicht lesen.',
  },
  'drawing.filteredFile': {
    en: 'Its rows are filtered for each user, which works only on PostGIS layers.',
    fr: 'Ses lignes sont filtrées pour chaque utilisateur, ce qui n’est possible que sur les couches PostGIS.',
    de: 'Seine Zeilen werden je Benutzer gefiltert, was nur bei PostGIS-Layern möglich ist.',
  },
} as const satisfies Topic;
