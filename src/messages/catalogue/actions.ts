import type { Topic } from '../language.ts';

export const ACTIONS = {
  'actions.functionMissing': {
    en: 'The action "{action}" needs its function {name}(json). The project’s editor must create it.',
    fr: 'L’action « {action} » a besoin de sa fonction {name}(json). L’auteur du projet doit la créer.',
    de: 'Die Aktion „{action}“ braucht ihre Funktion {name}(json). Wer das Projekt pflegt, muss sie anlegen.',
  },
  'actions.functionFailed': {
    en: 'The action "{action}" failed in the database, and nothing was changed. An administrator can see the cause.',
    fr: 'L’action « {action} » a échoué dans la base de données, et rien n’a été modifié. Un administrateur peut en voir la cause.',
    de: 'Die Aktion „{action}“ ist in der Datenbank fehlgeschlagen, und es wurde nichts geändert. Ein Administrator kann die Ursache sehen.',
  },
  'actions.notGeoJson': {
    en: 'The function of the action "{action}" did not return a GeoJSON FeatureCollection.',
    fr: 'La fonction de l’action « {action} » n’a pas renvoyé de FeatureCollection GeoJSON.',
    de: 'Die Funktion der Aktion „{action}“ hat keine GeoJSON-FeatureCollection geliefert.',
  },
  'actions.failed': { en: 'The action failed.', fr: 'L’action a échoué.', de: 'Die Aktion ist fehlgeschlagen.' },
  'actions.onlyFirstShown': {
    en: 'Only the first {shown, number} of {count, number} features are shown',
    fr: 'Seuls les {shown, number} premiers objets sur {count, number} sont affichés',
    de: 'Nur die ersten {shown, number} von {count, number} Objekten werden gezeigt',
  },
  'actions.takesNoFile': {
    en: 'The action "{action}" takes no file.',
    fr: 'L’action « {action} » ne prend pas de fichier.',
    de: 'Die Aktion „{action}“ nimmt keine Datei an.',
  },
  'actions.sqlTakesNoFile': {
    en: 'The action "{action}" takes no file, and cannot be only validated.',
    fr: 'L’action « {action} » ne prend pas de fichier, et ne peut pas être seulement validée.',
    de: 'Die Aktion „{action}“ nimmt keine Datei an und kann nicht nur geprüft werden.',
  },
  'actions.needsFile': {
    en: 'The action "{action}" needs a file. Send it as "file".',
    fr: 'L’action « {action} » a besoin d’un fichier. Envoyez-le sous le nom « file ».',
    de: 'Die Aktion „{action}“ braucht eine Datei. Senden Sie sie als „file“.',
  },
  'actions.unsafeLogin': {
    en: "Your login cannot be given to this action's function, which could read it as SQL.",
    fr: 'Votre identifiant ne peut pas être transmis à la fonction de cette action, qui pourrait le lire comme du SQL.',
    de: 'Ihr Benutzername kann nicht an die Funktion dieser Aktion gehen, weil sie ihn als SQL lesen könnte.',
  },
  'actions.unsafeId': {
    en: "The feature's id cannot be given to this action's function, which could read it as SQL.",
    fr: 'L’identifiant de l’objet ne peut pas être transmis à la fonction de cette action, qui pourrait le lire comme du SQL.',
    de: 'Die ID des Objekts kann nicht an die Funktion dieser Aktion gehen, weil sie die ID als SQL lesen könnte.',
  },
  'actions.quoteParameters': {
    en: 'If the function quotes its parameters, the project\'s editor can set "quotes_parameters" on the action.',
    fr: 'Si la fonction échappe ses paramètres, l’auteur du projet peut activer « quotes_parameters » sur l’action.',
    de: 'Wenn die Funktion ihre Parameter maskiert, kann der Autor des Projekts „quotes_parameters“ an der Aktion setzen.',
  },
  'actions.impossibleId': {
    en: "The feature's id holds a character that no key can have. Take the id from the layer.",
    fr: 'L’identifiant de l’objet contient un caractère qu’aucune clé ne peut avoir. Prenez l’identifiant dans la couche.',
    de: 'Die ID des Objekts enthält ein Zeichen, das kein Schlüssel haben kann. Nehmen Sie die ID aus dem Layer.',
  },
  'actions.needsFeature': {
    en: 'The action "{action}" needs the id of a feature.',
    fr: 'L’action « {action} » a besoin de l’identifiant d’un objet.',
    de: 'Die Aktion „{action}“ braucht die ID eines Objekts.',
  },
  'actions.notWkt': {
    en: '"{name}" is not WKT in EPSG:4326, such as POINT(3.87 43.61). {reason}',
    fr: '« {name} » n’est pas du WKT en EPSG:4326, tel que POINT(3.87 43.61). {reason}',
    de: '„{name}“ ist kein WKT in EPSG:4326, wie POINT(3.87 43.61). {reason}',
  },
  'actions.cannotRun': {
    en: 'The action "{action}" cannot run. {reason}',
    fr: 'L’action « {action} » ne peut pas s’exécuter. {reason}',
    de: 'Die Aktion „{action}“ kann nicht ausgeführt werden. {reason}',
  },
  'actions.notFound': {
    en: 'The project has no action "{action}".',
    fr: 'Le projet n’a pas d’action « {action} ».',
    de: 'Das Projekt hat keine Aktion „{action}“.',
  },
  'actions.onSeveralLayers': {
    en: 'The action "{action}" is offered on several layers. Say on which to run it.',
    fr: 'L’action « {action} » est proposée sur plusieurs couches. Indiquez sur laquelle l’exécuter.',
    de: 'Die Aktion „{action}“ wird auf mehreren Layern angeboten. Geben Sie an, auf welchem sie laufen soll.',
  },
  'actions.notOnLayer': {
    en: 'The layer "{layer}" does not offer the action "{action}".',
    fr: 'La couche « {layer} » ne propose pas l’action « {action} ».',
    de: 'Der Layer „{layer}“ bietet die Aktion „{action}“ nicht an.',
  },
  'actions.importFile': { en: 'Import a file', fr: 'Importer un fichier', de: 'Datei importieren' },
  'actions.checkFile': { en: 'Check a file', fr: 'Vérifier un fichier', de: 'Datei prüfen' },
  'inputs.notNumber': {
    en: '"{name}" must be a number, as the action’s "inputs" declare.',
    fr: '« {name} » doit être un nombre, comme le déclarent les « inputs » de l’action.',
    de: '„{name}“ muss eine Zahl sein, wie es die „inputs“ der Aktion festlegen.',
  },
  'inputs.notInteger': {
    en: '"{name}" must be a whole number, as the action’s "inputs" declare.',
    fr: '« {name} » doit être un nombre entier, comme le déclarent les « inputs » de l’action.',
    de: '„{name}“ muss eine ganze Zahl sein, wie es die „inputs“ der Aktion festlegen.',
  },
  'inputs.notBoolean': {
    en: '"{name}" must be true or false, as the action’s "inputs" declare.',
    fr: '« {name} » doit valoir true ou false, comme le déclarent les « inputs » de l’action.',
    de: '„{name}“ muss true oder false sein, wie es die „inputs“ der Aktion festlegen.',
  },
  'inputs.notDate': {
    en: '"{name}" must be a date such as 2024-12-31, as the action’s "inputs" declare.',
    fr: '« {name} » doit être une date telle que 2024-12-31, comme le déclarent les « inputs » de l’action.',
    de: '„{name}“ muss ein Datum wie 2024-12-31 sein, wie es die „inputs“ der Aktion festlegen.',
  },
  'inputs.notText': {
    en: '"{name}" must be a text of at most {longest} characters, as the action’s "inputs" declare.',
    fr: '« {name} » doit être un texte d’au plus {longest} caractères, comme le déclarent les « inputs » de l’action.',
    de: '„{name}“ muss ein Text mit höchstens {longest} Zeichen sein, wie es die „inputs“ der Aktion festlegen.',
  },
  'inputs.notListed': {
    en: '"{name}" must be one of {values}, as the action’s "inputs" declare.',
    fr: '« {name} » doit faire partie de {values}, comme le déclarent les « inputs » de l’action.',
    de: '„{name}“ muss einer der Werte {values} sein, wie es die „inputs“ der Aktion festlegen.',
  },
  'inputs.tooSmall': {
    en: '"{name}" must be at least {bound}, as the action’s "inputs" declare.',
    fr: '« {name} » doit valoir au moins {bound}, comme le déclarent les « inputs » de l’action.',
    de: '„{name}“ muss mindestens {bound} sein, wie es die „inputs“ der Aktion festlegen.',
  },
  'inputs.tooLarge': {
    en: '"{name}" must be at most {bound}, as the action’s "inputs" declare.',
    fr: '« {name} » doit valoir au plus {bound}, comme le déclarent les « inputs » de l’action.',
    de: '„{name}“ darf höchstens {bound} sein, wie es die „inputs“ der Aktion festlegen.',
  },
  'inputs.notOfPattern': {
    en: '"{name}" must be of the pattern {pattern}, as the action’s "inputs" declare.',
    fr: '« {name} » doit suivre le motif {pattern}, comme le déclarent les « inputs » de l’action.',
    de: '„{name}“ muss dem Muster {pattern} folgen, wie es die „inputs“ der Aktion festlegen.',
  },
  'inputs.missing': {
    en: '"{name}" needs a value, as the action’s "inputs" declare.',
    fr: '« {name} » demande une valeur, comme le déclarent les « inputs » de l’action.',
    de: '„{name}“ braucht einen Wert, wie es die „inputs“ der Aktion festlegen.',
  },
  'inputs.undeclared': {
    en: '"{name}" is not among the "inputs" of the action "{action}", so a user cannot set it.',
    fr: '« {name} » ne fait pas partie des « inputs » de l’action « {action} » : un utilisateur ne peut donc pas le régler.',
    de: '„{name}“ gehört nicht zu den „inputs“ der Aktion „{action}“, daher kann ein Benutzer es nicht setzen.',
  },
  'inputs.editorCanDeclare': {
    en: 'Its editor can declare it there.',
    fr: 'Son auteur peut l’y déclarer.',
    de: 'Wer die Aktion pflegt, kann es dort festlegen.',
  },
} as const satisfies Topic;
