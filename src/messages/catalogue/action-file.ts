import type { Topic } from '../language.ts';

/** Mistakes in an action file. */
export const ACTION_FILE = {
  'actionFile.notAList': {
    en: 'The file must be a list of actions: put it in [ ].',
    fr: 'Le fichier doit être une liste d’actions : mettez son contenu entre [ ].',
    de: 'Die Datei muss eine Liste von Aktionen sein: Setzen Sie den Inhalt in [ ].',
  },
  'actionFile.oldSyntax': {
    en: 'This is the syntax from before Lizmap 3.7. It works; "qgs-actions check --fix" converts it.',
    fr: 'C’est la syntaxe d’avant Lizmap 3.7. Elle fonctionne ; « qgs-actions check --fix » la convertit.',
    de: 'Das ist die Syntax vor Lizmap 3.7. Sie funktioniert; „qgs-actions check --fix“ wandelt sie um.',
  },
  'actionFile.notAnAction': {
    en: 'An action must be an object in a list.',
    fr: 'Une action doit être un objet dans une liste.',
    de: 'Eine Aktion muss ein Objekt in einer Liste sein.',
  },
  'actionFile.misspeltGuard': {
    en: 'Unknown key "{key}". Did you mean "{guard}"? The action is left out, because it would run without that protection. Correct the key, or give it a clearly different name.',
    fr: 'La clé « {key} » est inconnue. Vouliez-vous dire « {guard} » ? L’action est écartée, car elle s’exécuterait sans cette protection. Corrigez la clé, ou donnez-lui un nom bien différent.',
    de: 'Der Schlüssel „{key}“ ist unbekannt. Meinten Sie „{guard}“? Die Aktion wird weggelassen, weil sie ohne diesen Schutz liefe. Korrigieren Sie den Schlüssel, oder geben Sie ihm einen deutlich anderen Namen.',
  },
  'actionFile.misplacedGuard': {
    en: '"{key}" has no effect here. The action is left out, because it would run without that protection. Put "{guard}" beside the action\'s "name".',
    fr: '« {key} » est sans effet ici. L’action est écartée, car elle s’exécuterait sans cette protection. Placez « {guard} » à côté du « name » de l’action.',
    de: '„{key}“ hat hier keine Wirkung. Die Aktion wird weggelassen, weil sie ohne diesen Schutz liefe. Setzen Sie „{guard}“ neben den „name“ der Aktion.',
  },
  'actionFile.emptyRestriction': {
    en: '"{key}" is empty. Here an empty list admits nobody, but Lizmap may read it as everybody. Fill the list, or remove the key.',
    fr: '« {key} » est vide. Ici, une liste vide n’admet personne, mais Lizmap peut la comprendre comme tout le monde. Remplissez la liste, ou retirez la clé.',
    de: '„{key}“ ist leer. Hier lässt eine leere Liste niemanden zu, aber Lizmap kann sie als „alle“ verstehen. Füllen Sie die Liste, oder entfernen Sie den Schlüssel.',
  },
  'actionFile.badCallback': {
    en: 'This callback is ignored. Write {zoom}, or "select" or "redraw" with a "layerId".',
    fr: 'Ce callback est ignoré. Écrivez {zoom}, ou bien « select » ou « redraw » avec un « layerId ».',
    de: 'Dieser Callback wird ignoriert. Schreiben Sie {zoom}, oder „select“ oder „redraw“ mit einer „layerId“.',
  },
  'actionFile.unknownImport': {
    en: '"import" points to "{name}", but {count, plural, =0 {no other action has that name} one {that action has no usable settings} other {# other actions have that name}}. It must name exactly one import or validate action.',
    fr: '« import » renvoie à « {name} », mais {count, plural, =0 {aucune autre action ne porte ce nom} one {cette action n’a pas de réglages utilisables} other {# autres actions portent ce nom}}. Il doit nommer une seule action d’import ou de validation.',
    de: '„import“ verweist auf „{name}“, aber {count, plural, =0 {keine andere Aktion hat diesen Namen} one {diese Aktion hat keine brauchbaren Einstellungen} other {# andere Aktionen haben diesen Namen}}. Es muss genau eine Import- oder Prüfaktion nennen.',
  },
  'actionFile.nameForId': {
    en: 'That is a layer\'s name; its id is "{id}".',
    fr: 'C’est le nom d’une couche ; son identifiant est « {id} ».',
    de: 'Das ist der Name eines Layers; seine ID ist „{id}“.',
  },
  'actionFile.noLayers': {
    en: 'A {scope} action needs "layers".',
    fr: 'Une action de portée « {scope} » a besoin de « layers ».',
    de: 'Eine Aktion mit dem Geltungsbereich „{scope}“ braucht „layers“.',
  },
  'actionFile.shadowedParameter': {
    en: '"{key}" is a built-in parameter: this option is ignored.',
    fr: '« {key} » est un paramètre prédéfini : cette option est ignorée.',
    de: '„{key}“ ist ein eingebauter Parameter: Diese Option wird ignoriert.',
  },
  'actionFile.reservedInput': {
    en: '"{name}" is a reserved name. Give the input another.',
    fr: '« {name} » est un nom réservé. Donnez-en un autre à cette entrée.',
    de: '„{name}“ ist ein reservierter Name. Geben Sie der Eingabe einen anderen.',
  },
  'actionFile.unsafeInput': {
    en: 'The string input "{name}" would let a user write SQL. Give it an "enum" or a "pattern", or set "free_text": true if your function quotes it.',
    fr: 'L’entrée de texte « {name} » permettrait à un utilisateur d’écrire du SQL. Donnez-lui un « enum » ou un « pattern », ou mettez "free_text": true si votre fonction l’échappe.',
    de: 'Über die Texteingabe „{name}“ könnte ein Benutzer SQL schreiben. Geben Sie ihr ein „enum“ oder ein „pattern“, oder setzen Sie "free_text": true, wenn Ihre Funktion sie maskiert.',
  },
  'actionFile.wrongBounds': {
    en: 'The bounds of "{name}" must be {type, select, date {dates such as "2024-12-31"} other {numbers}}.',
    fr: 'Les bornes de « {name} » doivent être {type, select, date {des dates comme "2024-12-31"} other {des nombres}}.',
    de: 'Die Grenzen von „{name}“ müssen {type, select, date {Datumsangaben wie "2024-12-31"} other {Zahlen}} sein.',
  },
  'actionFile.boundForm': {
    en: 'write a number without quotes, or a date such as "2024-12-31".',
    fr: 'écrivez un nombre sans guillemets, ou une date comme "2024-12-31".',
    de: 'Schreiben Sie eine Zahl ohne Anführungszeichen oder ein Datum wie "2024-12-31".',
  },
  'actionFile.functionForm': {
    en: 'write it as schema.name.',
    fr: 'écrivez-la sous la forme schema.nom.',
    de: 'Schreiben Sie sie als schema.name.',
  },
  'actionFile.badPattern': {
    en: 'The pattern of "{name}" is not a regular expression.',
    fr: 'Le motif de « {name} » n’est pas une expression régulière.',
    de: 'Das Muster von „{name}“ ist kein regulärer Ausdruck.',
  },
  'actionFile.importNeedsType': {
    en: 'An action with "import" needs "type": "import" or "validate".',
    fr: 'Une action qui a « import » doit avoir le « type » « import » ou « validate ».',
    de: 'Eine Aktion mit „import“ braucht den „type“ „import“ oder „validate“.',
  },
  'actionFile.importNeedsLayer': {
    en: 'At project scope, "import.layer" must name the target layer.',
    fr: 'Pour une action de projet, « import.layer » doit nommer la couche cible.',
    de: 'Bei einer Projektaktion muss „import.layer“ den Ziellayer nennen.',
  },
  'actionFile.updateNeedsId': {
    en: 'An update needs a "unique_id_field" that is among "target_fields".',
    fr: 'Une mise à jour a besoin d’un « unique_id_field » qui figure dans « target_fields ».',
    de: 'Eine Aktualisierung braucht ein „unique_id_field“, das in „target_fields“ steht.',
  },
  'actionFile.repeatedName': {
    en: 'An earlier action here is also named "{name}". Rename one of them.',
    fr: 'Une action précédente s’appelle aussi « {name} ». Renommez l’une des deux.',
    de: 'Eine frühere Aktion heißt ebenfalls „{name}“. Benennen Sie eine der beiden um.',
  },
} as const satisfies Topic;
