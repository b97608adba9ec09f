import type { Topic } from '../language.ts';

/** Reading a project and its JSON files. */
export const PROJECTS = {
  'projects.diagnostic': {
    en: '{place}: {severity, select, error {error} other {warning}}: {message}',
    fr: '{place}: {severity, select, error {erreur} other {avertissement}} : {message}',
    de: '{place}: {severity, select, error {Fehler} other {Warnung}}: {message}',
  },
  'projects.notFound': {
    en: 'There is no project "{name}". Check the repository and project names.',
    fr: 'Le projet « {name} » n’existe pas. Vérifiez les noms du répertoire et du projet.',
    de: 'Das Projekt „{name}“ gibt es nicht. Prüfen Sie die Namen des Verzeichnisses und des Projekts.',
  },
  'projects.hidden': {
    en: 'The project "{name}" is hidden, so it has no map. Its editor can turn off "hideProject".',
    fr: 'Le projet « {name} » est masqué et n’a donc pas de carte. Son auteur peut désactiver « hideProject ».',
    de: 'Das Projekt „{name}“ ist ausgeblendet und hat daher keine Karte. Sein Autor kann „hideProject“ abschalten.',
  },
  'projects.broken': {
    en: 'The project cannot be opened.',
    fr: 'Le projet ne peut pas être ouvert.',
    de: 'Das Projekt kann nicht geöffnet werden.',
  },
  'projects.unreadable': {
    en: 'The file cannot be read.',
    fr: 'Le fichier ne peut pas être lu.',
    de: 'Die Datei kann nicht gelesen werden.',
  },
  'projects.systemError': {
    en: '{code, select, EACCES {The server has no right to read it.} EISDIR {It is a folder.} ENOENT {It does not exist.} other {The system reports {code}.}}',
    fr: '{code, select, EACCES {Le serveur n’a pas le droit de le lire.} EISDIR {C’est un dossier.} ENOENT {Il n’existe pas.} other {Le système signale {code}.}}',
    de: '{code, select, EACCES {Der Server darf sie nicht lesen.} EISDIR {Sie ist ein Ordner.} ENOENT {Sie existiert nicht.} other {Das System meldet {code}.}}',
  },
  'projects.notAnObject': {
    en: 'It must hold a JSON object.',
    fr: 'Il doit contenir un objet JSON.',
    de: 'Sie muss ein JSON-Objekt enthalten.',
  },
  'projects.damagedArchive': {
    en: 'The archive is damaged. Save the project again.',
    fr: 'L’archive est endommagée. Enregistrez de nouveau le projet.',
    de: 'Das Archiv ist beschädigt. Speichern Sie das Projekt erneut.',
  },
  'projects.emptyArchive': {
    en: 'The archive holds no .qgs file.',
    fr: 'L’archive ne contient aucun fichier .qgs.',
    de: 'Das Archiv enthält keine .qgs-Datei.',
  },
  'projects.notQgis': {
    en: 'The root element is <{name}>, not <qgis>.',
    fr: 'L’élément racine est <{name}>, et non <qgis>.',
    de: 'Das Wurzelelement ist <{name}> und nicht <qgis>.',
  },
  'projects.layerClosed': {
    en: 'The layer "{layer}" is closed to everybody.',
    fr: 'La couche « {layer} » est fermée à tout le monde.',
    de: 'Der Layer „{layer}“ ist für alle gesperrt.',
  },
  'projects.badLoginFilter': {
    en: 'It needs exactly one login filter, with a "filterAttribute".',
    fr: 'Il lui faut exactement un filtre par utilisateur, avec un « filterAttribute ».',
    de: 'Er braucht genau einen Benutzerfilter mit einem „filterAttribute“.',
  },
  'projects.polygonFilter': {
    en: 'Its filter_by_polygon cannot be applied. This layer and the polygon layer must be PostGIS layers with a geometry. The filter needs one entry for the layer, a group_field, and the relationship intersects or contains.',
    fr: 'Son filter_by_polygon ne peut pas être appliqué. Cette couche et la couche de polygones doivent être des couches PostGIS avec une géométrie. Le filtre demande une seule entrée pour la couche, un group_field, et la relation intersects ou contains.',
    de: 'Sein filter_by_polygon lässt sich nicht anwenden. Dieser Layer und der Polygonlayer müssen PostGIS-Layer mit Geometrie sein. Der Filter braucht genau einen Eintrag für den Layer, ein group_field und die Beziehung intersects oder contains.',
  },
  'projects.source.notWeb': {
    en: 'Its address is not a web address.',
    fr: 'Son adresse n’est pas une adresse web.',
    de: 'Seine Adresse ist keine Webadresse.',
  },
  'projects.source.needsLogin': {
    en: 'It needs a login, which would be disclosed to every visitor.',
    fr: 'Elle demande des identifiants, qui seraient révélés à tous les visiteurs.',
    de: 'Er braucht Zugangsdaten, die jeder Besucher sehen könnte.',
  },
  'projects.source.wmts': {
    en: 'WMTS layers are not drawn.',
    fr: 'Les couches WMTS ne sont pas dessinées.',
    de: 'WMTS-Layer werden nicht gezeichnet.',
  },
  'projects.source.otherProvider': {
    en: 'Its data source ({provider}) is not PostGIS, XYZ, WMS or a vector file.',
    fr: 'Sa source de données ({provider}) n’est ni PostGIS, ni XYZ, ni WMS, ni un fichier vectoriel.',
    de: 'Seine Datenquelle ({provider}) ist weder PostGIS noch XYZ, WMS oder eine Vektordatei.',
  },
  'projects.source.unreadable': {
    en: 'Its datasource cannot be read.',
    fr: 'Sa source de données ne peut pas être lue.',
    de: 'Seine Datenquelle kann nicht gelesen werden.',
  },
  'json.invalid': {
    en: 'Invalid JSON.',
    fr: 'Le JSON n’est pas valide.',
    de: 'Das JSON ist ungültig.',
  },
  'json.empty': {
    en: 'The file is empty. Fill it, or remove it.',
    fr: 'Le fichier est vide. Remplissez-le ou supprimez-le.',
    de: 'Die Datei ist leer. Füllen oder löschen Sie sie.',
  },
  'json.comma': {
    en: 'A comma is missing before this point.',
    fr: 'Il manque une virgule avant cet endroit.',
    de: 'Vor dieser Stelle fehlt ein Komma.',
  },
  'json.colon': {
    en: 'A colon is missing after the key.',
    fr: 'Il manque un deux-points après la clé.',
    de: 'Nach dem Schlüssel fehlt ein Doppelpunkt.',
  },
  'json.key': {
    en: 'A key in double quotes is expected. Remove any comma before a closing brace.',
    fr: 'Une clé entre guillemets droits est attendue. Retirez toute virgule avant une accolade fermante.',
    de: 'Hier wird ein Schlüssel in Anführungszeichen erwartet. Entfernen Sie ein Komma vor einer schließenden Klammer.',
  },
  'json.value': {
    en: 'A value is expected. Remove any comma before a closing bracket.',
    fr: 'Une valeur est attendue. Retirez toute virgule avant un crochet fermant.',
    de: 'Hier wird ein Wert erwartet. Entfernen Sie ein Komma vor einer schließenden Klammer.',
  },
  'json.brace': {
    en: 'A closing brace is missing.',
    fr: 'Il manque une accolade fermante.',
    de: 'Eine schließende geschweifte Klammer fehlt.',
  },
  'json.bracket': {
    en: 'A closing bracket is missing.',
    fr: 'Il manque un crochet fermant.',
    de: 'Eine schließende eckige Klammer fehlt.',
  },
  'json.comment': {
    en: 'JSON has no comments. Remove this one.',
    fr: 'Le JSON n’admet pas de commentaires. Retirez celui-ci.',
    de: 'JSON kennt keine Kommentare. Entfernen Sie diesen.',
  },
  'json.symbol': {
    en: 'This is not JSON. Put keys and texts in straight double quotes.',
    fr: 'Ceci n’est pas du JSON. Mettez les clés et les textes entre guillemets doubles droits.',
    de: 'Das ist kein JSON. Setzen Sie Schlüssel und Texte in gerade doppelte Anführungszeichen.',
  },
  'json.number': {
    en: 'A number is not complete. Write it like 12 or 0.5.',
    fr: 'Un nombre est incomplet. Écrivez-le comme 12 ou 0.5.',
    de: 'Eine Zahl ist unvollständig. Schreiben Sie sie wie 12 oder 0.5.',
  },
  'json.openText': {
    en: 'A text is not closed on its line. Add the double quote.',
    fr: 'Un texte n’est pas fermé sur sa ligne. Ajoutez le guillemet.',
    de: 'Ein Text wird in seiner Zeile nicht geschlossen. Ergänzen Sie das Anführungszeichen.',
  },
  'json.backslash': {
    en: 'A backslash in a text must be doubled.',
    fr: 'Dans un texte, une barre oblique inverse doit être doublée.',
    de: 'Ein Backslash in einem Text muss verdoppelt werden.',
  },
  'json.controlCharacter': {
    en: 'A text holds a control character. Write a tab as \\t.',
    fr: 'Un texte contient un caractère de contrôle. Écrivez une tabulation \\t.',
    de: 'Ein Text enthält ein Steuerzeichen. Schreiben Sie einen Tabulator als \\t.',
  },
  'json.afterEnd': {
    en: 'Something follows the end of the JSON. Remove it, or check the brackets.',
    fr: 'Quelque chose suit la fin du JSON. Retirez-le, ou vérifiez les crochets.',
    de: 'Nach dem Ende des JSON folgt noch etwas. Entfernen Sie es, oder prüfen Sie die Klammern.',
  },
} as const satisfies Topic;
