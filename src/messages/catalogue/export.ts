import type { Topic } from '../language.ts';

export const EXPORT = {
  'export.unknownFormat': {
    en: 'The format "{name}" is not offered here. Choose one of {formats}.',
    fr: 'Le format « {name} » n’est pas proposé ici. Choisissez parmi {formats}.',
    de: 'Das Format „{name}“ wird hier nicht angeboten. Wählen Sie aus {formats}.',
  },
  'export.noExtension': {
    en: 'The file name does not show a format. Add an extension such as .xlsx, or give --format.',
    fr: 'Le nom du fichier n’indique aucun format. Ajoutez une extension comme .xlsx, ou précisez --format.',
    de: 'Der Dateiname nennt kein Format. Fügen Sie eine Endung wie .xlsx hinzu oder geben Sie --format an.',
  },
  'export.written': { en: 'Wrote {path}.', fr: 'Le fichier {path} a été écrit.', de: '{path} wurde geschrieben.' },
  'export.cannotWrite': {
    en: '{path} cannot be written ({code}). Check that its folder exists, has room, and may be written to.',
    fr: 'Impossible d’écrire {path} ({code}). Vérifiez que son dossier existe, qu’il reste de la place et que vous pouvez y écrire.',
    de: '{path} kann nicht geschrieben werden ({code}). Prüfen Sie, ob der Ordner existiert, Platz hat und beschreibbar ist.',
  },
  'export.notAnImport': {
    en: 'The action "{action}" is not an import, so it has no export.',
    fr: 'L’action « {action} » n’est pas un import ; elle n’a donc pas d’export.',
    de: 'Die Aktion „{action}“ ist kein Import und hat daher keinen Export.',
  },
  'export.needsFeature': {
    en: 'The action "{action}" belongs to one feature. Say which feature’s rows to export.',
    fr: 'L’action « {action} » porte sur un objet. Indiquez l’objet dont les lignes sont à exporter.',
    de: 'Die Aktion „{action}“ gehört zu einem Objekt. Geben Sie an, wessen Zeilen exportiert werden sollen.',
  },
  'export.tooManyForWorkbook': {
    en: 'There are {count, number} rows, and a workbook holds at most {most, number}. Choose another format, such as CSV.',
    fr: 'Il y a {count, number} lignes, et un classeur en contient au plus {most, number}. Choisissez un autre format, par exemple CSV.',
    de: 'Es sind {count, number} Zeilen, und eine Arbeitsmappe fasst höchstens {most, number}. Wählen Sie ein anderes Format, etwa CSV.',
  },
  'export.notForGeoJson': {
    en: 'The layer has curves, 3D surfaces or M values, which GeoJSON cannot hold. Choose GeoPackage, CSV or XLSX.',
    fr: 'La couche contient des courbes, des surfaces 3D ou des valeurs M, que GeoJSON ne peut pas conserver. Choisissez GeoPackage, CSV ou XLSX.',
    de: 'Der Layer enthält Kurven, 3D-Flächen oder M-Werte, die GeoJSON nicht speichern kann. Wählen Sie GeoPackage, CSV oder XLSX.',
  },
  'export.mixedDimensions': {
    en: 'Only some of the layer’s geometries have Z or M values, and a GeoPackage would give them to all. Choose CSV or XLSX.',
    fr: 'Seules certaines géométries de la couche ont des valeurs Z ou M, et un GeoPackage en donnerait à toutes. Choisissez CSV ou XLSX.',
    de: 'Nur einige Geometrien des Layers haben Z- oder M-Werte, und ein GeoPackage gäbe sie allen. Wählen Sie CSV oder XLSX.',
  },
  'export.conflict': {
    en: 'The row was changed both in the file and, since the export, in the layer. Export again and repeat your change, or empty its row_version to overwrite the other change.',
    fr: 'La ligne a été modifiée à la fois dans le fichier et, depuis l’export, dans la couche. Exportez à nouveau et refaites votre modification, ou videz sa cellule row_version pour écraser l’autre modification.',
    de: 'Die Zeile wurde sowohl in der Datei als auch seit dem Export im Layer geändert. Exportieren Sie erneut und wiederholen Sie Ihre Änderung, oder leeren Sie ihre row_version, um die andere Änderung zu überschreiben.',
  },
  'export.deleted': {
    en: 'The row was changed in the file, but the layer no longer has it. Remove it from the file, or empty its row_version to treat it as a new row.',
    fr: 'La ligne a été modifiée dans le fichier, mais la couche ne la contient plus. Retirez-la du fichier, ou videz sa cellule row_version pour la traiter comme une nouvelle ligne.',
    de: 'Die Zeile wurde in der Datei geändert, ist aber nicht mehr im Layer. Entfernen Sie sie aus der Datei, oder leeren Sie ihre row_version, damit sie als neue Zeile gilt.',
  },
  'export.otherRow': {
    en: 'The row’s key was changed to that of another row of the layer. Correct the key, or empty its row_version to overwrite that other row.',
    fr: 'La clé de la ligne a été remplacée par celle d’une autre ligne de la couche. Corrigez la clé, ou videz sa cellule row_version pour écraser cette autre ligne.',
    de: 'Der Schlüssel der Zeile wurde in den einer anderen Zeile des Layers geändert. Korrigieren Sie den Schlüssel, oder leeren Sie ihre row_version, um die andere Zeile zu überschreiben.',
  },
  'export.addedAsNew': {
    en: 'The row comes from an export, but its key has changed, so it is added as a new row.',
    fr: 'La ligne provient d’un export, mais sa clé a changé ; elle est donc ajoutée comme nouvelle ligne.',
    de: 'Die Zeile stammt aus einem Export, aber ihr Schlüssel wurde geändert. Sie wird daher als neue Zeile hinzugefügt.',
  },
  'export.onlyAdds': {
    en: 'The row comes from an export and was edited, but this import only adds rows. It is added as a new row, and the exported one stays as it is.',
    fr: 'La ligne provient d’un export et a été modifiée, mais cet import ne fait qu’ajouter des lignes. Elle est ajoutée comme nouvelle ligne, et la ligne exportée reste inchangée.',
    de: 'Die Zeile stammt aus einem Export und wurde bearbeitet, aber dieser Import fügt nur Zeilen hinzu. Sie wird als neue Zeile hinzugefügt, und die exportierte bleibt unverändert.',
  },
  'export.damagedVersion': {
    en: 'The cell row_version is not as the export wrote it. Restore it, or empty it if the row is new.',
    fr: 'La cellule row_version n’est plus celle de l’export. Rétablissez-la, ou videz-la si la ligne est nouvelle.',
    de: 'Die Zelle row_version ist nicht mehr so, wie der Export sie geschrieben hat. Stellen Sie sie wieder her, oder leeren Sie sie, wenn die Zeile neu ist.',
  },
  'export.staleMissing': {
    en: 'The file lacks rows of the layer, and some of them may have been added or changed since the export. Export again, and repeat your changes there.',
    fr: 'Il manque au fichier des lignes de la couche, et certaines ont pu être ajoutées ou modifiées depuis l’export. Exportez à nouveau et refaites-y vos modifications.',
    de: 'Der Datei fehlen Zeilen des Layers, und einige davon wurden vielleicht seit dem Export hinzugefügt oder geändert. Exportieren Sie erneut und wiederholen Sie dort Ihre Änderungen.',
  },
  'export.rejectedWorkbookLink': {
    en: 'Download the rejected rows as a workbook',
    fr: 'Télécharger les lignes rejetées dans un classeur',
    de: 'Abgelehnte Zeilen als Arbeitsmappe herunterladen',
  },
} as const satisfies Topic;
