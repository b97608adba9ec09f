import type { Topic } from '../language.ts';

export const FORM = {
  'form.embeddedMissing': {
    en: 'The embedded layer or group "{name}" is left out, since it was not found in {file}. That file must be a readable project inside the folder of projects.',
    fr: 'La couche ou le groupe intégré « {name} » est omis, car il est introuvable dans {file}. Ce fichier doit être un projet lisible, situé dans le dossier des projets.',
    de: 'Der eingebettete Layer oder die Gruppe „{name}“ wird ausgelassen, da in {file} nicht gefunden. Diese Datei muss ein lesbares Projekt im Ordner der Projekte sein.',
  },
  'form.otherDatabase': {
    en: 'It lies in another database.',
    fr: 'Elle se trouve dans une autre base de données.',
    de: 'Er liegt in einer anderen Datenbank.',
  },
  'form.unknownRelation': {
    en: 'The project has no relation "{id}" for this field.',
    fr: 'Le projet n’a pas de relation « {id} » pour ce champ.',
    de: 'Das Projekt hat für dieses Feld keine Beziehung „{id}“.',
  },
  'form.notComputable': {
    en: '"{name}" cannot be in "computed_fields": it is the geometry of "{layer}", names the rows or their parent, or is filled by the database.',
    fr: '« {name} » ne peut pas figurer dans « computed_fields » : c’est la géométrie de « {layer} », il nomme les lignes ou leur parent, ou la base de données le remplit.',
    de: '„{name}“ kann nicht in „computed_fields“ stehen: Es ist die Geometrie von „{layer}“, benennt die Zeilen oder ihr Elternobjekt oder wird von der Datenbank gefüllt.',
  },
  'form.keyFromComputed': {
    en: 'Rows are matched on "{key}", so it cannot use the computed field "{name}". Write that expression out in its place.',
    fr: 'Les lignes sont rapprochées sur « {key} », qui ne peut donc pas utiliser le champ calculé « {name} ». Écrivez son expression à sa place.',
    de: 'Die Zeilen werden über „{key}“ abgeglichen, daher kann es das berechnete Feld „{name}“ nicht verwenden. Schreiben Sie dessen Ausdruck an die Stelle.',
  },
  'form.keyNotOptional': {
    en: '"{name}" cannot be in "optional_fields", since rows are recognised by it.',
    fr: '« {name} » ne peut pas figurer dans « optional_fields », car il sert à reconnaître les lignes.',
    de: '„{name}“ kann nicht in „optional_fields“ stehen, da die Zeilen daran erkannt werden.',
  },
  'form.optionalNotTarget': {
    en: '"{name}" is in "optional_fields", but is not read from the file. Add it to "target_fields".',
    fr: '« {name} » figure dans « optional_fields », mais n’est pas lu dans le fichier. Ajoutez-le à « target_fields ».',
    de: '„{name}“ steht in „optional_fields“, wird aber nicht aus der Datei gelesen. Nehmen Sie es in „target_fields“ auf.',
  },
  'form.severalRelations': {
    en: 'Several relations tie this layer to the clicked one, by the fields {fields}. Name one of them in "parent_field".',
    fr: 'Plusieurs relations lient cette couche à la couche cliquée, par les champs {fields}. Indiquez l’un d’eux dans « parent_field ».',
    de: 'Mehrere Beziehungen verbinden diesen Layer mit dem angeklickten, über die Felder {fields}. Nennen Sie eines davon in „parent_field“.',
  },
  'form.parentHasNoValue': {
    en: 'The clicked feature has no value in "{name}", so no row can refer to it. Fill in that field first.',
    fr: 'L’objet cliqué n’a pas de valeur dans « {name} » : aucune ligne ne peut donc s’y référer. Renseignez d’abord ce champ.',
    de: 'Das angeklickte Objekt hat keinen Wert in „{name}“, daher kann keine Zeile darauf verweisen. Füllen Sie zuerst dieses Feld aus.',
  },
  'form.conditionOrExpression': {
    en: 'A rule needs either "condition" or "expression", and "join_table" goes only with "condition".',
    fr: 'Une règle demande soit « condition », soit « expression », et « join_table » ne va qu’avec « condition ».',
    de: 'Eine Regel braucht entweder „condition“ oder „expression“, und „join_table“ passt nur zu „condition“.',
  },
  'form.notCompiled': {
    en: 'The expression "{expression}" cannot be used. {reason}',
    fr: 'L’expression « {expression} » ne peut pas être utilisée. {reason}',
    de: 'Der Ausdruck „{expression}“ kann nicht verwendet werden. {reason}',
  },
  'form.constraintLeftOut': {
    en: 'The form\'s constraint on "{title}" is not checked. {reason}',
    fr: 'La contrainte du formulaire sur « {title} » n’est pas vérifiée. {reason}',
    de: 'Die Restriktion des Formulars für „{title}“ wird nicht geprüft. {reason}',
  },
  'form.defaultLeftOut': {
    en: 'The form\'s default for "{title}" is not applied. {reason}',
    fr: 'La valeur par défaut du formulaire pour « {title} » n’est pas appliquée. {reason}',
    de: 'Der Vorgabewert des Formulars für „{title}“ wird nicht angewendet. {reason}',
  },
  'form.madeByDatabase': {
    en: 'It uses "{name}", which the database fills only when a row is written.',
    fr: 'Elle utilise « {name} », que la base de données ne remplit qu’à l’écriture de la ligne.',
    de: 'Der Ausdruck verwendet „{name}“, das die Datenbank erst beim Schreiben der Zeile füllt.',
  },
  'form.geometryNotRead': {
    en: 'It uses the geometry, which this action does not read.',
    fr: 'Elle utilise la géométrie, que cette action ne lit pas.',
    de: 'Der Ausdruck verwendet die Geometrie, die diese Aktion nicht liest.',
  },
  'form.extraColumn': {
    en: 'An expression uses "{name}", which is no field of the layer. Each file must have such a column.',
    fr: 'Une expression utilise « {name} », qui n’est pas un champ de la couche. Chaque fichier doit avoir une telle colonne.',
    de: 'Ein Ausdruck verwendet „{name}“, das kein Feld des Layers ist. Jede Datei muss eine solche Spalte haben.',
  },
  'form.readOnlyLayer': {
    en: 'The layer "{layer}" is read-only in QGIS, but this action writes to its table.',
    fr: 'La couche « {layer} » est en lecture seule dans QGIS, mais cette action écrit dans sa table.',
    de: 'Der Layer „{layer}“ ist in QGIS schreibgeschützt, aber diese Aktion schreibt in seine Tabelle.',
  },
  'form.closedLayer': {
    en: 'It has a protection that cannot be applied here.',
    fr: 'Elle a une protection qui ne peut pas être appliquée ici.',
    de: 'Er hat einen Schutz, der hier nicht angewendet werden kann.',
  },
  'form.lookalikeColumn': {
    en: 'The column "{header}" is not used, and the field "{title}" is absent. If they are the same, rename the column or set {setting}.',
    fr: 'La colonne « {header} » n’est pas utilisée, et le champ « {title} » est absent. S’il s’agit de la même donnée, renommez la colonne ou renseignez {setting}.',
    de: 'Die Spalte „{header}“ wird nicht verwendet, und das Feld „{title}“ fehlt. Wenn beides dasselbe ist, benennen Sie die Spalte um oder setzen Sie {setting}.',
  },
  'form.noKnownColumn': {
    en: 'No column of the file is one of the fields {fields}. Rename the columns or set {setting}.',
    fr: 'Aucune colonne du fichier n’est l’un des champs {fields}. Renommez les colonnes ou renseignez {setting}.',
    de: 'Keine Spalte der Datei ist eines der Felder {fields}. Benennen Sie die Spalten um oder setzen Sie {setting}.',
  },
  'form.absentFields': {
    en: 'Fields that the file does not have: {fields}.',
    fr: 'Champs absents du fichier : {fields}.',
    de: 'Felder, die der Datei fehlen: {fields}.',
  },
  'form.unusedColumns': {
    en: 'Columns of the file that are not used: {columns}.',
    fr: 'Colonnes du fichier non utilisées : {columns}.',
    de: 'Nicht verwendete Spalten der Datei: {columns}.',
  },
  'form.notComputed': {
    en: '"{title}" cannot be computed from the values of this row',
    fr: '« {title} » ne peut pas être calculé à partir des valeurs de cette ligne',
    de: '„{title}“ lässt sich aus den Werten dieser Zeile nicht berechnen',
  },
  'form.noDefault': {
    en: 'The default of "{title}" cannot be worked out for this row',
    fr: 'La valeur par défaut de « {title} » ne peut pas être calculée pour cette ligne',
    de: 'Der Vorgabewert von „{title}“ lässt sich für diese Zeile nicht berechnen',
  },
  'form.notNull': {
    en: '"{title}" is empty, but the form asks for a value',
    fr: '« {title} » est vide, alors que le formulaire demande une valeur',
    de: '„{title}“ ist leer, aber das Formular verlangt einen Wert',
  },
  'form.unique': {
    en: '"{title}" must be unique, but another row has the same value',
    fr: '« {title} » doit être unique, mais une autre ligne a la même valeur',
    de: '„{title}“ muss eindeutig sein, aber eine andere Zeile hat denselben Wert',
  },
  'form.between': {
    en: '"{title}" must be between {min, number, ::.##########} and {max, number, ::.##########}',
    fr: '« {title} » doit être compris entre {min, number, ::.##########} et {max, number, ::.##########}',
    de: '„{title}“ muss zwischen {min, number, ::.##########} und {max, number, ::.##########} liegen',
  },
  'form.atLeast': {
    en: '"{title}" must be at least {min, number, ::.##########}',
    fr: '« {title} » doit valoir au moins {min, number, ::.##########}',
    de: '„{title}“ muss mindestens {min, number, ::.##########} sein',
  },
  'form.atMost': {
    en: '"{title}" must be at most {max, number, ::.##########}',
    fr: '« {title} » doit valoir au plus {max, number, ::.##########}',
    de: '„{title}“ darf höchstens {max, number, ::.##########} sein',
  },
  'form.checkBox': {
    en: '"{title}" must be "{checked}" or "{unchecked}", or a word for yes or no',
    fr: '« {title} » doit valoir « {checked} » ou « {unchecked} », ou oui ou non',
    de: '„{title}“ muss „{checked}“ oder „{unchecked}“ sein, oder ja oder nein',
  },
  'form.expression': {
    en: '"{title}" breaks the form\'s constraint {expression}',
    fr: '« {title} » ne respecte pas la contrainte du formulaire {expression}',
    de: '„{title}“ verletzt die Restriktion des Formulars {expression}',
  },
  'form.outsideFilter': {
    en: 'The row does not match the filter of the layer "{layer}", which will not show it',
    fr: 'La ligne ne correspond pas au filtre de la couche « {layer} », qui ne l’affichera pas',
    de: 'Die Zeile passt nicht zum Filter des Layers „{layer}“, der sie nicht anzeigen wird',
  },
} as const satisfies Topic;
