import type { Topic } from '../language.ts';

export const PROCESSES = {
  'processes.notFound': {
    en: 'There is no process "{id}". The list of processes has their ids.',
    fr: 'Il n’y a pas de traitement « {id} ». La liste des traitements donne leurs identifiants.',
    de: 'Es gibt keinen Prozess „{id}“. Die Liste der Prozesse nennt ihre IDs.',
  },
  'processes.failed': {
    en: 'The process failed. An administrator can see the cause.',
    fr: 'Le traitement a échoué. Un administrateur peut en voir la cause.',
    de: 'Der Prozess ist fehlgeschlagen. Ein Administrator kann die Ursache sehen.',
  },
  'processes.wrongOutputs': {
    en: 'Its outputs are wrong: {explanation}',
    fr: 'Ses sorties sont incorrectes : {explanation}',
    de: 'Seine Ausgaben sind falsch: {explanation}',
  },
  'processes.outputsTooLarge': {
    en: 'The process returned too much. It can write a file instead, or the operator can raise [limits] answer_bytes = {limit}.',
    fr: 'Le traitement a renvoyé trop de données. Il peut écrire un fichier à la place, ou l’exploitant peut augmenter [limits] answer_bytes = {limit}.',
    de: 'Der Prozess hat zu viele Daten zurückgegeben. Er kann stattdessen eine Datei schreiben, oder der Betreiber kann [limits] answer_bytes = {limit} erhöhen.',
  },
  'processes.tooManyParts': {
    en: 'The JSON or XML has too many parts to be held in memory. Send the data as a file, or ask the operator to raise [limits] answer_bytes = {limit}.',
    fr: 'Le JSON ou le XML a trop d’éléments pour tenir en mémoire. Envoyez les données sous forme de fichier, ou demandez à l’exploitant d’augmenter [limits] answer_bytes = {limit}.',
    de: 'Das JSON oder XML hat zu viele Teile für den Arbeitsspeicher. Senden Sie die Daten als Datei, oder bitten Sie den Betreiber, [limits] answer_bytes = {limit} zu erhöhen.',
  },
  'processes.input.tooManyBytes': {
    en: '"{name}" is too large. The operator can raise [limits] answer_bytes = {limit}.',
    fr: '« {name} » est trop volumineux. L’exploitant peut augmenter [limits] answer_bytes = {limit}.',
    de: '„{name}“ ist zu groß. Der Betreiber kann [limits] answer_bytes = {limit} erhöhen.',
  },
  'processes.badModule': {
    en: '[processes] modules, {module}: {cause}',
    fr: '[processes] modules, {module} : {cause}',
    de: '[processes] modules, {module}: {cause}',
  },
  'processes.action.unused': {
    en: 'This action does not use it.',
    fr: 'Cette action ne l’utilise pas.',
    de: 'Diese Aktion verwendet diese Eingabe nicht.',
  },
  'processes.action.layer': { en: 'Layer', fr: 'Couche', de: 'Layer' },
  'processes.action.layerHelp': {
    en: 'Its id or its name.',
    fr: 'Son identifiant ou son nom.',
    de: 'Seine ID oder sein Name.',
  },
  'processes.action.feature': { en: 'Feature', fr: 'Objet', de: 'Objekt' },
  'processes.action.featureHelp': {
    en: 'The id of a feature of the layer.',
    fr: 'L’identifiant d’un objet de la couche.',
    de: 'Die ID eines Objekts des Layers.',
  },
  'processes.action.file': { en: 'File', fr: 'Fichier', de: 'Datei' },
  'processes.action.fileHelp': {
    en: 'The file to import or to check. Send a binary file, such as a workbook, in base64.',
    fr: 'Le fichier à importer ou à vérifier. Envoyez un fichier binaire, tel qu’un classeur, en base64.',
    de: 'Die Datei, die importiert oder geprüft wird. Senden Sie eine Binärdatei, etwa eine Arbeitsmappe, in Base64.',
  },
  'processes.action.geometry': { en: 'Geometry', fr: 'Géométrie', de: 'Geometrie' },
  'processes.action.geometryHelp': { en: 'WKT in EPSG:4326.', fr: 'WKT en EPSG:4326.', de: 'WKT in EPSG:4326.' },
  'processes.action.result': { en: 'Result', fr: 'Résultat', de: 'Ergebnis' },
  'processes.action.resultHelp': {
    en: 'Features, messages, callbacks and the report.',
    fr: 'Les objets, les messages, les rappels et le rapport.',
    de: 'Objekte, Meldungen, Callbacks und der Bericht.',
  },
  'processes.input.unknown': {
    en: '"{name}" is not among the "inputs" of {process}.',
    fr: '« {name} » ne fait pas partie des « inputs » de {process}.',
    de: '„{name}“ gehört nicht zu den „inputs“ von {process}.',
  },
  'processes.input.missing': {
    en: '"{name}" is one of the required "inputs". Give it a value.',
    fr: '« {name} » fait partie des « inputs » obligatoires. Donnez-lui une valeur.',
    de: '„{name}“ gehört zu den erforderlichen „inputs“. Geben Sie einen Wert an.',
  },
  'processes.input.tooMany': {
    en: '"{name}" is given {count, number} times, but takes at most {most, plural, one {# value} other {# values}}.',
    fr: '« {name} » est donné {count, number} fois, mais accepte au plus {most, plural, one {# valeur} other {# valeurs}}.',
    de: '„{name}“ ist {count, number}-mal angegeben, nimmt aber höchstens {most, plural, one {# Wert} other {# Werte}} an.',
  },
  'processes.input.notFile': {
    en: '"{name}" must be a file: its content, or a reference to it.',
    fr: '« {name} » doit être un fichier : son contenu, ou une référence vers lui.',
    de: '„{name}“ muss eine Datei sein: ihr Inhalt oder eine Referenz darauf.',
  },
  'processes.input.notBase64': {
    en: '"{name}" is not valid base64.',
    fr: '« {name} » n’est pas du base64 valide.',
    de: '„{name}“ ist kein gültiges Base64.',
  },
  'processes.input.notBox': {
    en: '"{name}" must be a box of four numbers: minx,miny,maxx,maxy.',
    fr: '« {name} » doit être une emprise de quatre nombres : minx,miny,maxx,maxy.',
    de: '„{name}“ muss ein Rechteck aus vier Zahlen sein: minx,miny,maxx,maxy.',
  },
  'processes.input.notJson': {
    en: '"{name}" must be JSON.',
    fr: '« {name} » doit être du JSON.',
    de: '„{name}“ muss JSON sein.',
  },
  'processes.input.wrongType': {
    en: '"{name}" must be of the type {type}, as the "inputs" declare.',
    fr: '« {name} » doit être de type {type}, comme le déclarent les « inputs ».',
    de: '„{name}“ muss vom Typ {type} sein, wie es die „inputs“ festlegen.',
  },
  'processes.input.notAllowed': {
    en: '"{name}" must be one of {allowed}, as the "inputs" declare.',
    fr: '« {name} » doit être l’une des valeurs {allowed}, comme le déclarent les « inputs ».',
    de: '„{name}“ muss einer der Werte {allowed} sein, wie es die „inputs“ festlegen.',
  },
  'processes.input.tooSmall': {
    en: '"{name}" must be at least {limit}, as the "inputs" declare.',
    fr: '« {name} » doit valoir au moins {limit}, comme le déclarent les « inputs ».',
    de: '„{name}“ muss mindestens {limit} sein, wie es die „inputs“ festlegen.',
  },
  'processes.input.tooLarge': {
    en: '"{name}" must be at most {limit}, as the "inputs" declare.',
    fr: '« {name} » doit valoir au plus {limit}, comme le déclarent les « inputs ».',
    de: '„{name}“ darf höchstens {limit} sein, wie es die „inputs“ festlegen.',
  },
  'processes.qgis.noAnswer': {
    en: 'QGIS ended without an answer. An administrator can see the cause.',
    fr: 'QGIS s’est arrêté sans répondre. Un administrateur peut en voir la cause.',
    de: 'QGIS wurde ohne Antwort beendet. Ein Administrator kann die Ursache sehen.',
  },
  'processes.qgis.destinationHelp': {
    en: 'A name for the output. The server chooses its file.',
    fr: 'Un nom pour la sortie. Le serveur choisit son fichier.',
    de: 'Ein Name für die Ausgabe. Ihre Datei wählt der Server.',
  },
  'processes.qgis.layerHelp': {
    en: "GeoJSON; or, with MAP, the name of one of the project's layers.",
    fr: 'Du GeoJSON ; ou, avec MAP, le nom d’une couche du projet.',
    de: 'GeoJSON oder, mit MAP, der Name eines Layers des Projekts.',
  },
  'processes.qgis.project': {
    en: 'A QGIS project of the output layers',
    fr: 'Un projet QGIS des couches produites',
    de: 'Ein QGIS-Projekt mit den erzeugten Layern',
  },
  'processes.qgis.badMap': {
    en: 'Write MAP as REPOSITORY/PROJECT.',
    fr: 'Écrivez MAP sous la forme RÉPERTOIRE/PROJET.',
    de: 'Schreiben Sie MAP als REPOSITORY/PROJEKT.',
  },
  'processes.qgis.badStoredMap': {
    en: 'Write MAP as postgresql:?service=S&schema=C&project=P, with a service listed in [services].',
    fr: 'Écrivez MAP sous la forme postgresql:?service=S&schema=C&project=P, avec un service cité dans [services].',
    de: 'Schreiben Sie MAP als postgresql:?service=S&schema=C&project=P, mit einem Dienst aus [services].',
  },
  'processes.qgis.noStoredProject': {
    en: 'That schema holds no project of that name.',
    fr: 'Ce schéma ne contient aucun projet de ce nom.',
    de: 'Dieses Schema enthält kein Projekt mit diesem Namen.',
  },
  'processes.qgis.notName': {
    en: '"{name}" must be only letters, digits, spaces and _: a name, not a path.',
    fr: '« {name} » ne peut contenir que des lettres, des chiffres, des espaces et _ : c’est un nom, pas un chemin.',
    de: '„{name}“ darf nur Buchstaben, Ziffern, Leerzeichen und _ enthalten: Es ist ein Name, kein Pfad.',
  },
  'processes.qgis.notPlain': {
    en: '"{name}" must be only letters, digits, spaces and _.',
    fr: '« {name} » ne peut contenir que des lettres, des chiffres, des espaces et _.',
    de: '„{name}“ darf nur Buchstaben, Ziffern, Leerzeichen und _ enthalten.',
  },
  'processes.qgis.notEpsg': {
    en: '"{name}" must name its CRS by an EPSG code, such as EPSG:4326.',
    fr: '« {name} » doit désigner son SCR par un code EPSG, tel que EPSG:4326.',
    de: '„{name}“ muss sein KBS mit einem EPSG-Code nennen, etwa EPSG:4326.',
  },
  'processes.qgis.notAmongLayers': {
    en: '"{name}" must be one of {layers}, or a GeoJSON FeatureCollection.',
    fr: '« {name} » doit être l’une des couches {layers}, ou une FeatureCollection GeoJSON.',
    de: '„{name}“ muss einer der Layer {layers} oder eine GeoJSON-FeatureCollection sein.',
  },
  'processes.qgis.notLayer': {
    en: '"{name}" must be the name of a layer of the project given as MAP, or a GeoJSON FeatureCollection.',
    fr: '« {name} » doit être le nom d’une couche du projet donné par MAP, ou une FeatureCollection GeoJSON.',
    de: '„{name}“ muss der Name eines Layers des mit MAP genannten Projekts oder eine GeoJSON-FeatureCollection sein.',
  },
  'processes.qgis.expression': {
    en: '"{name}" holds an expression. The operator can allow those with [qgis] allow_expressions.',
    fr: '« {name} » contient une expression. L’exploitant peut les autoriser avec [qgis] allow_expressions.',
    de: '„{name}“ enthält einen Ausdruck. Der Betreiber kann Ausdrücke mit [qgis] allow_expressions erlauben.',
  },
  'processes.qgis.badRect': {
    en: '"{name}" has a "rect" that is not four numbers.',
    fr: 'Le « rect » de « {name} » n’est pas fait de quatre nombres.',
    de: 'Das „rect“ von „{name}“ besteht nicht aus vier Zahlen.',
  },
  'processes.qgis.notShape': {
    en: '"{name}" must be {type, select, point {a point} other {a geometry}}, as GeoJSON or WKT.',
    fr: '« {name} » doit être {type, select, point {un point} other {une géométrie}}, en GeoJSON ou en WKT.',
    de: '„{name}“ muss {type, select, point {ein Punkt} other {eine Geometrie}} in GeoJSON oder WKT sein.',
  },
  'processes.qgis.pointsToFiles': {
    en: '"{name}" is a file that points to other files, which is not accepted.',
    fr: '« {name} » est un fichier qui renvoie à d’autres fichiers, ce qui n’est pas accepté.',
    de: '„{name}“ ist eine Datei, die auf andere Dateien verweist. Das wird nicht angenommen.',
  },
  'processes.qgis.notField': {
    en: '"{name}" must be the plain name of a field.',
    fr: '« {name} » doit être le simple nom d’un champ.',
    de: '„{name}“ muss der bloße Name eines Felds sein.',
  },
  'processes.qgis.notTime': {
    en: '"{name}" must be an ISO date or time.',
    fr: '« {name} » doit être une date ou une heure au format ISO.',
    de: '„{name}“ muss ein Datum oder eine Zeit im ISO-Format sein.',
  },
  'processes.qgis.notColour': {
    en: '"{name}" must be a colour such as #ff0000.',
    fr: '« {name} » doit être une couleur telle que #ff0000.',
    de: '„{name}“ muss eine Farbe wie #ff0000 sein.',
  },
} as const satisfies Topic;
