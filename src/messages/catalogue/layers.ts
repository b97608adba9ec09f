import type { Topic } from '../language.ts';

/** A project's layers, and the map's routes. */
export const LAYERS = {
  'layers.unknownId': {
    en: 'The project has no layer with the id "{id}".',
    fr: 'Le projet n’a pas de couche avec l’identifiant « {id} ».',
    de: 'Das Projekt hat keinen Layer mit der ID „{id}“.',
  },
  'layers.unknownName': {
    en: 'The project has no layer "{name}".',
    fr: 'Le projet n’a pas de couche « {name} ».',
    de: 'Das Projekt hat keinen Layer „{name}“.',
  },
  'layers.ambiguousName': {
    en: 'Several layers of the project are named "{name}". Give the id.',
    fr: 'Plusieurs couches du projet s’appellent « {name} ». Donnez l’identifiant.',
    de: 'Mehrere Layer des Projekts heißen „{name}“. Geben Sie die ID an.',
  },
  'layers.notPostgres': {
    en: 'The layer "{layer}" is not a PostgreSQL layer, which this needs.',
    fr: 'Il faut ici une couche PostgreSQL, et « {layer} » n’en est pas une.',
    de: 'Hierfür wird ein PostgreSQL-Layer gebraucht, und „{layer}“ ist keiner.',
  },
  'layers.noKey': {
    en: 'The layer "{layer}" has no key. Give its table a primary key.',
    fr: 'La couche « {layer} » n’a pas de clé. Donnez une clé primaire à sa table.',
    de: 'Der Layer „{layer}“ hat keinen Schlüssel. Geben Sie seiner Tabelle einen Primärschlüssel.',
  },
  'layers.featureNotFound': {
    en: 'The layer "{layer}" has no feature "{id}". Reload the map.',
    fr: 'La couche « {layer} » n’a pas d’objet « {id} ». Rechargez la carte.',
    de: 'Der Layer „{layer}“ hat kein Objekt „{id}“. Laden Sie die Karte neu.',
  },
  'layers.badBbox': {
    en: '"bbox" must be west,south,east,north, in degrees.',
    fr: '« bbox » doit donner ouest,sud,est,nord, en degrés.',
    de: '„bbox“ muss West,Süd,Ost,Nord in Grad angeben.',
  },
  'layers.notAGeometry': {
    en: 'The body must be a GeoJSON geometry.',
    fr: 'Le corps de la requête doit être une géométrie GeoJSON.',
    de: 'Der Inhalt der Anfrage muss eine GeoJSON-Geometrie sein.',
  },
  'layers.noMediaFile': {
    en: 'There is no such file in the repository\'s "media" folder.',
    fr: 'Ce fichier n’existe pas dans le dossier « media » du répertoire.',
    de: 'Diese Datei gibt es im Ordner „media“ des Verzeichnisses nicht.',
  },
  'layers.noSuchFeature': {
    en: 'The layer "{layer}" has no such feature. Reload the map.',
    fr: 'La couche « {layer} » n’a pas cet objet. Rechargez la carte.',
    de: 'Der Layer „{layer}“ hat dieses Objekt nicht. Laden Sie die Karte neu.',
  },
  'layers.featureTooLarge': {
    en: 'The feature is too large to send: it has more than {bytes, number} bytes. The operator can raise [limits] answer_bytes.',
    fr: 'L’objet est trop gros pour être envoyé : il dépasse {bytes, number} octets. L’exploitant peut augmenter [limits] answer_bytes.',
    de: 'Das Objekt ist zu groß zum Senden: Es hat mehr als {bytes, number} Bytes. Der Betreiber kann [limits] answer_bytes erhöhen.',
  },
  'layers.unpublished': {
    en: 'The project does not publish a layer with the id "{id}".',
    fr: 'Le projet ne publie pas de couche avec l’identifiant « {id} ».',
    de: 'Das Projekt veröffentlicht keinen Layer mit der ID „{id}“.',
  },
  'layers.unknownCrs': {
    en: 'The layer "{layer}" has a custom CRS that the database does not know. Add its PROJ text to spatial_ref_sys, or give the geometry column an SRID.',
    fr: 'La couche « {layer} » a un SCR personnalisé que la base de données ne connaît pas. Ajoutez sa définition PROJ à spatial_ref_sys, ou donnez un SRID à la colonne de géométrie.',
    de: 'Der Layer „{layer}“ hat ein eigenes KBS, das die Datenbank nicht kennt. Tragen Sie seine PROJ-Definition in spatial_ref_sys ein, oder geben Sie der Geometriespalte eine SRID.',
  },
  'layers.answerTrimmed': {
    en: 'The answer was trimmed because of its size ([limits] answer_bytes): it shows {shown, number} of {count, plural, one {# feature} other {# features}}. The counts are complete.',
    fr: 'La réponse a été raccourcie à cause de sa taille ([limits] answer_bytes) : elle montre {shown, plural, one {# objet} other {# objets}} sur {count, number}. Les décomptes sont complets.',
    de: 'Die Antwort wurde wegen ihrer Größe gekürzt ([limits] answer_bytes): Sie zeigt {shown, number} von {count, plural, one {# Objekt} other {# Objekten}}. Die Zahlen sind vollständig.',
  },
  'layers.missingTable': {
    en: 'The table of the layer "{layer}" does not exist. Create it, or correct the layer.',
    fr: 'La table de la couche « {layer} » n’existe pas. Créez-la, ou corrigez la couche.',
    de: 'Die Tabelle des Layers „{layer}“ existiert nicht. Legen Sie sie an, oder korrigieren Sie den Layer.',
  },
  'layers.missingGeometryColumn': {
    en: 'The geometry column of the layer "{layer}" does not exist. Create it, or correct the layer.',
    fr: 'La colonne de géométrie de la couche « {layer} » n’existe pas. Créez-la, ou corrigez la couche.',
    de: 'Die Geometriespalte des Layers „{layer}“ existiert nicht. Legen Sie sie an, oder korrigieren Sie den Layer.',
  },
} as const satisfies Topic;
