import type { Topic } from '../language.ts';

/** What is said of GIS files, of archives, and of files that are not read. */
export const GIS_FILES = {
  'gis.damaged': {
    en: 'The file is damaged or cut off. Export it again, and send the new file.',
    fr: 'Le fichier est endommagé ou tronqué. Exportez-le de nouveau et envoyez le nouveau fichier.',
    de: 'Die Datei ist beschädigt oder unvollständig. Exportieren Sie sie erneut und senden Sie die neue Datei.',
  },
  'gis.refusedByGdal': {
    en: 'The file is damaged, or holds something that cannot be read exactly. Open it in QGIS and export it again. GDAL reports: {reason}',
    fr: 'Le fichier est endommagé, ou contient un élément impossible à lire exactement. Ouvrez-le dans QGIS et exportez-le de nouveau. GDAL indique : {reason}',
    de: 'Die Datei ist beschädigt oder enthält etwas, das sich nicht genau lesen lässt. Öffnen Sie sie in QGIS und exportieren Sie sie erneut. GDAL meldet: {reason}',
  },
  'gis.tooMuchMemory': {
    en: 'Reading the file takes more than {megabytes, number} MiB of memory. It may be damaged. Export it again as a GeoPackage, or split it.',
    fr: 'La lecture du fichier demande plus de {megabytes, number} Mio de mémoire. Il est peut-être endommagé. Exportez-le de nouveau en GeoPackage, ou découpez-le.',
    de: 'Das Lesen der Datei braucht mehr als {megabytes, number} MiB Speicher. Sie ist vielleicht beschädigt. Exportieren Sie sie erneut als GeoPackage oder teilen Sie sie auf.',
  },
  'gis.unpacksTooMuch': {
    en: 'The features take too much space once they are unpacked.',
    fr: 'Une fois décompressés, les objets prennent trop de place.',
    de: 'Die Objekte brauchen entpackt zu viel Platz.',
  },
  'gis.missingParts': {
    en: '"{name}" needs {count, plural, one {its file} other {its files}} {missing}. Send all the files of that name together, or put them in one zip.',
    fr: '« {name} » a besoin {count, plural, one {de son fichier} other {de ses fichiers}} {missing}. Envoyez ensemble tous les fichiers de ce nom, ou mettez-les dans un zip.',
    de: 'Zu „{name}“ {count, plural, one {fehlt die Datei} other {fehlen die Dateien}} {missing}. Senden Sie alle Dateien dieses Namens zusammen oder packen Sie sie in eine ZIP-Datei.',
  },
  'gis.zipTheFolder': {
    en: 'The file is one part of a File Geodatabase. Put the whole .gdb folder in a zip, and send that.',
    fr: 'Le fichier fait partie d’une géodatabase fichier. Mettez tout le dossier .gdb dans un zip et envoyez-le.',
    de: 'Die Datei ist Teil einer File-Geodatabase. Packen Sie den ganzen .gdb-Ordner in eine ZIP-Datei und senden Sie diese.',
  },
  'gis.partsDiffer': {
    en: 'The shapefile has {shapes, plural, one {# shape} other {# shapes}}, but its .dbf has {rows, plural, one {# row} other {# rows}}. Send files that were saved together.',
    fr: 'Le shapefile a {shapes, plural, one {# forme} other {# formes}}, mais son .dbf a {rows, plural, one {# ligne} other {# lignes}}. Envoyez des fichiers enregistrés ensemble.',
    de: 'Das Shapefile hat {shapes, plural, one {# Form} other {# Formen}}, seine .dbf-Datei aber {rows, plural, one {# Zeile} other {# Zeilen}}. Senden Sie Dateien, die zusammen gespeichert wurden.',
  },
  'gis.garbledTable': {
    en: 'The shapefile does not state its encoding, and as Windows-1252 it would hold "{text}".',
    fr: 'Le shapefile n’indique pas son encodage, et en Windows-1252 il contiendrait « {text} ».',
    de: 'Das Shapefile nennt seine Zeichenkodierung nicht, und als Windows-1252 enthielte es „{text}“.',
  },
  'gis.undecodable': {
    en: 'Feature {line} holds a text that is not in the encoding of the file. Correct it, or set {setting}.',
    fr: 'L’objet {line} contient un texte qui n’est pas dans l’encodage du fichier. Corrigez-le, ou réglez {setting}.',
    de: 'Objekt {line} enthält einen Text, der nicht zur Zeichenkodierung der Datei passt. Korrigieren Sie ihn oder setzen Sie {setting}.',
  },
  'gis.cutName': {
    en: 'A shapefile cuts names to ten characters, so its column "{header}" was read as "{name}".',
    fr: 'Un shapefile coupe les noms à dix caractères : sa colonne « {header} » a donc été lue comme « {name} ».',
    de: 'Ein Shapefile kürzt Namen auf zehn Zeichen. Seine Spalte „{header}“ wurde daher als „{name}“ gelesen.',
  },
  'gis.doubtfulName': {
    en: 'A shapefile cuts names to ten characters. Its column "{header}" may stand for {names}, but that is not certain, so it was not read. Map it with {setting}.',
    fr: 'Un shapefile coupe les noms à dix caractères. Sa colonne « {header} » peut correspondre à {names}, mais ce n’est pas certain : elle n’a donc pas été lue. Associez-la dans {setting}.',
    de: 'Ein Shapefile kürzt Namen auf zehn Zeichen. Seine Spalte „{header}“ kann für {names} stehen. Das ist aber nicht sicher, daher wurde sie nicht gelesen. Ordnen Sie sie mit {setting} zu.',
  },
  'gis.noCrs': {
    en: 'The file does not say which CRS its coordinates are in. Set {setting} to the EPSG code of that CRS. For a shapefile, you can send its .prj file instead.',
    fr: 'Le fichier n’indique pas le SCR de ses coordonnées. Indiquez le code EPSG de ce SCR dans {setting}. Pour un shapefile, vous pouvez aussi envoyer son fichier .prj.',
    de: 'Die Datei nennt das KBS ihrer Koordinaten nicht. Setzen Sie {setting} auf den EPSG-Code dieses KBS. Bei einem Shapefile können Sie stattdessen seine .prj-Datei mitsenden.',
  },
  'gis.unknownCrs': {
    en: 'No EPSG code was found for the CRS of the file, "{name}". Set {setting} to its code, or export the file in EPSG:4326.',
    fr: 'Aucun code EPSG n’a été trouvé pour le SCR du fichier, « {name} ». Indiquez son code dans {setting}, ou exportez le fichier en EPSG:4326.',
    de: 'Für das KBS der Datei, „{name}“, wurde kein EPSG-Code gefunden. Setzen Sie {setting} auf seinen Code oder exportieren Sie die Datei in EPSG:4326.',
  },
  'gis.ownCrsUsed': {
    en: 'The file says that it is in EPSG:{own}, and was read so, although {setting} is {given}. If the file is wrong, correct its CRS in QGIS.',
    fr: 'Le fichier indique qu’il est en EPSG:{own} et a été lu ainsi, bien que {setting} vaille {given}. Si le fichier se trompe, corrigez son SCR dans QGIS.',
    de: 'Die Datei gibt EPSG:{own} an und wurde so gelesen, obwohl {setting} {given} ist. Falls die Angabe der Datei falsch ist, korrigieren Sie ihr KBS in QGIS.',
  },
  'gis.givenCrsUsed': {
    en: 'The file says that it is in EPSG:{own}, but was read as EPSG:{given}, as {setting} asks.',
    fr: 'Le fichier indique qu’il est en EPSG:{own}, mais il a été lu en EPSG:{given}, comme le demande {setting}.',
    de: 'Die Datei gibt EPSG:{own} an, wurde aber als EPSG:{given} gelesen, wie {setting} es verlangt.',
  },
  'gis.noLayer': {
    en: 'The file holds no features, and a raster cannot be imported. Export a layer of points, lines or areas, or a table.',
    fr: 'Le fichier ne contient aucun objet, et un raster ne peut pas être importé. Exportez une couche de points, de lignes ou de surfaces, ou une table.',
    de: 'Die Datei enthält keine Objekte, und ein Raster lässt sich nicht importieren. Exportieren Sie einen Layer mit Punkten, Linien oder Flächen oder eine Tabelle.',
  },
  'gis.severalLayers': {
    en: 'The file has several layers. Set {setting} to the one to read: {layers}.',
    fr: 'Le fichier a plusieurs couches. Indiquez dans {setting} celle à lire : {layers}.',
    de: 'Die Datei hat mehrere Layer. Setzen Sie {setting} auf den zu lesenden: {layers}.',
  },
  'gis.noSuchLayer': {
    en: 'The file has no layer "{name}". Set {setting} to one of {layers}.',
    fr: 'Le fichier n’a pas de couche « {name} ». Indiquez dans {setting} l’une de celles-ci : {layers}.',
    de: 'Die Datei hat keinen Layer „{name}“. Setzen Sie {setting} auf einen von diesen: {layers}.',
  },
  'gis.otherLayers': {
    en: 'Only the layer "{name}" was read. Some of the expected fields are also in {others}. To read another layer, set {setting}.',
    fr: 'Seule la couche « {name} » a été lue. Certains des champs attendus sont aussi dans {others}. Pour lire une autre couche, réglez {setting}.',
    de: 'Nur der Layer „{name}“ wurde gelesen. Einige der erwarteten Felder stehen auch in {others}. Um einen anderen Layer zu lesen, setzen Sie {setting}.',
  },
  'gis.tooManyLayers': {
    en: 'The file has more than {most, number} layers. Send only the layer that you want to import.',
    fr: 'Le fichier a plus de {most, number} couches. Envoyez seulement la couche à importer.',
    de: 'Die Datei hat mehr als {most, number} Layer. Senden Sie nur den Layer, den Sie importieren möchten.',
  },
  'gis.lonePoint': {
    en: 'A segment that has only one point is not a line, and was left out.',
    fr: 'Un segment qui n’a qu’un point n’est pas une ligne, et a été ignoré.',
    de: 'Ein Segment mit nur einem Punkt ist keine Linie und wurde ausgelassen.',
  },
  'archive.damaged': {
    en: 'The archive is damaged or cut off. Pack its files again, and send the new archive.',
    fr: 'L’archive est endommagée ou tronquée. Compressez de nouveau ses fichiers et envoyez la nouvelle archive.',
    de: 'Das Archiv ist beschädigt oder unvollständig. Packen Sie die Dateien erneut und senden Sie das neue Archiv.',
  },
  'archive.tooLarge': {
    en: 'The archive is too large once it is unpacked.',
    fr: 'Une fois décompressée, l’archive est trop volumineuse.',
    de: 'Das Archiv ist entpackt zu groß.',
  },
  'archive.tooDeep': {
    en: 'The file is packed in too many archives, one inside the other. Unpack it, and send what it holds.',
    fr: 'Le fichier est dans trop d’archives imbriquées. Décompressez-le et envoyez son contenu.',
    de: 'Die Datei steckt in zu vielen verschachtelten Archiven. Entpacken Sie sie und senden Sie den Inhalt.',
  },
  'archive.tooManyFiles': {
    en: 'The archive holds more than {most, number} files. Pack only those that you want to import.',
    fr: 'L’archive contient plus de {most, number} fichiers. Compressez seulement ceux à importer.',
    de: 'Das Archiv enthält mehr als {most, number} Dateien. Packen Sie nur die, die Sie importieren möchten.',
  },
  'archive.encrypted': {
    en: '"{name}" is protected by a password. Pack it again without one.',
    fr: '« {name} » est protégé par un mot de passe. Compressez-le de nouveau sans mot de passe.',
    de: '„{name}“ ist durch ein Kennwort geschützt. Packen Sie die Datei erneut ohne Kennwort.',
  },
  'archive.otherMethod': {
    en: '"{name}" is packed in a way that cannot be read here. Pack it again with the usual method, Deflate.',
    fr: '« {name} » est compressé d’une façon illisible ici. Compressez-le de nouveau avec la méthode habituelle, Deflate.',
    de: '„{name}“ ist mit einem Verfahren gepackt, das hier nicht lesbar ist. Packen Sie die Datei erneut mit dem üblichen Verfahren, Deflate.',
  },
  'archive.empty': {
    en: 'The archive is empty.',
    fr: 'L’archive est vide.',
    de: 'Das Archiv ist leer.',
  },
  'archive.nothingKnown': {
    en: 'The archive holds no file that can be imported, only files such as {names}.',
    fr: 'L’archive ne contient aucun fichier importable, seulement des fichiers tels que {names}.',
    de: 'Das Archiv enthält keine importierbare Datei, nur Dateien wie {names}.',
  },
  'archive.notOneDataset': {
    en: 'Send one file at a time. Only the files of one shapefile, with its .shp, or of one MapInfo table can be sent together.',
    fr: 'Envoyez un seul fichier à la fois. Seuls les fichiers d’un même shapefile, avec son .shp, ou d’une même table MapInfo peuvent être envoyés ensemble.',
    de: 'Senden Sie jeweils nur eine Datei. Nur die Dateien eines Shapefiles samt seiner .shp-Datei oder einer MapInfo-Tabelle können zusammen gesendet werden.',
  },
  'files.isRaster': {
    en: 'The file is a raster or a picture, and holds no features.',
    fr: 'Le fichier est un raster ou une image, et ne contient aucun objet.',
    de: 'Die Datei ist ein Raster oder ein Bild und enthält keine Objekte.',
  },
  'files.isOtherArchive': {
    en: 'The file is a {format} archive. Only zip and gzip archives are read, so unpack it first.',
    fr: 'Le fichier est une archive {format}. Seules les archives zip et gzip sont lues : décompressez-la d’abord.',
    de: 'Die Datei ist ein {format}-Archiv. Nur ZIP und gzip werden gelesen. Entpacken Sie es daher zuerst.',
  },
  'files.isOtherFormat': {
    en: 'The file is in the {format} format.',
    fr: 'Le fichier est au format {format}.',
    de: 'Die Datei hat das Format {format}.',
  },
  'files.isBinaryDrawing': {
    en: 'The file is a DWG or binary DXF drawing. Only DXF in its text form is read.',
    fr: 'Le fichier est un dessin DWG ou DXF binaire. Seul le DXF au format texte est lu.',
    de: 'Die Datei ist eine DWG- oder binäre DXF-Zeichnung. Nur DXF in Textform wird gelesen.',
  },
  'files.isDbase': {
    en: 'The file is a dBase table. If it is part of a shapefile, send it together with the .shp, .shx and .prj files.',
    fr: 'Le fichier est une table dBase. S’il fait partie d’un shapefile, envoyez-le avec les fichiers .shp, .shx et .prj.',
    de: 'Die Datei ist eine dBase-Tabelle. Falls sie zu einem Shapefile gehört, senden Sie sie zusammen mit den Dateien .shp, .shx und .prj.',
  },
} as const satisfies Topic;
