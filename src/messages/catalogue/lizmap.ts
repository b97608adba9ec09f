import type { Topic } from '../language.ts';

export const LIZMAP = {
  'title.lizmap_unavailable': { en: 'Lizmap unavailable', fr: 'Lizmap indisponible', de: 'Lizmap nicht erreichbar' },
  'lizmap.unavailable': {
    en: 'Lizmap did not say who you are, so nothing was done. Try again in a moment. If this lasts, tell the administrator.',
    fr: 'Lizmap n’a pas indiqué qui vous êtes : rien n’a été fait. Réessayez dans un instant. Si cela dure, prévenez l’administrateur.',
    de: 'Lizmap hat nicht mitgeteilt, wer Sie sind, daher wurde nichts ausgeführt. Versuchen Sie es gleich noch einmal. Wenn es so bleibt, wenden Sie sich an die Administration.',
  },
  'lizmap.onlyItsUsers': {
    en: 'This server knows only the users of Lizmap. Log in to Lizmap, or send your Lizmap login and password with HTTP Basic.',
    fr: 'Ce serveur ne connaît que les utilisateurs de Lizmap. Connectez-vous à Lizmap, ou envoyez votre identifiant et votre mot de passe Lizmap par HTTP Basic.',
    de: 'Dieser Server kennt nur die Benutzer von Lizmap. Melden Sie sich bei Lizmap an, oder senden Sie Ihren Lizmap-Benutzernamen und Ihr Passwort mit HTTP Basic.',
  },
  'lizmap.unreadableConfiguration': {
    en: 'Lizmap’s file {name} cannot be read. Set [lizmap] config_dir to the folder lizmap/var/config, and let this server read it.',
    fr: 'Le fichier {name} de Lizmap est illisible. Indiquez le dossier lizmap/var/config dans [lizmap] config_dir, et autorisez ce serveur à le lire.',
    de: 'Die Lizmap-Datei {name} ist nicht lesbar. Setzen Sie [lizmap] config_dir auf den Ordner lizmap/var/config, und erlauben Sie diesem Server, ihn zu lesen.',
  },
  'lizmap.urlAndFolder': {
    en: 'Give both url and config_dir.',
    fr: 'Indiquez à la fois url et config_dir.',
    de: 'Geben Sie sowohl url als auch config_dir an.',
  },
  'lizmap.unknownAuthcfg': {
    en: 'The layer takes its login from authcfg={id}. Add a section [jdb:{id}], with user and password, to Lizmap’s file profiles.ini.php.',
    fr: 'La couche tire son identifiant de authcfg={id}. Ajoutez une section [jdb:{id}], avec user et password, au fichier profiles.ini.php de Lizmap.',
    de: 'Der Layer bezieht seine Zugangsdaten aus authcfg={id}. Fügen Sie der Lizmap-Datei profiles.ini.php einen Abschnitt [jdb:{id}] mit user und password hinzu.',
  },
  'lizmap.unreadableAreas': {
    en: 'The layer "{layer}" is closed, because the polygons of its filter_by_polygon cannot be read. Its editor must check the polygon layer and its group_field.',
    fr: 'La couche « {layer} » est fermée, car les polygones de son filter_by_polygon sont illisibles. Son éditeur doit vérifier la couche de polygones et son group_field.',
    de: 'Der Layer „{layer}“ ist gesperrt, weil die Polygone seines filter_by_polygon nicht lesbar sind. Wer das Projekt betreut, muss den Polygonlayer und sein group_field prüfen.',
  },
  'lizmap.outsideArea': {
    en: 'The row lies outside the area in which you may write',
    fr: 'La ligne est en dehors de la zone où vous pouvez écrire',
    de: 'Die Zeile liegt außerhalb des Gebiets, in dem Sie schreiben dürfen',
  },
  'lizmap.writtenOutsideArea': {
    en: 'The database would put {count, plural, one {# row} other {# rows}} outside the area in which you may write. Nothing was written. Check the positions in your file.',
    fr: 'La base de données placerait {count, plural, one {# ligne} other {# lignes}} en dehors de la zone où vous pouvez écrire. Rien n’a été écrit. Vérifiez les positions dans votre fichier.',
    de: 'Die Datenbank würde {count, plural, one {# Zeile} other {# Zeilen}} außerhalb des Gebiets ablegen, in dem Sie schreiben dürfen. Es wurde nichts geschrieben. Prüfen Sie die Positionen in Ihrer Datei.',
  },
  'lizmap.twoFunctions': {
    en: 'This action calls {called}. Lizmap up to 3.9.9 may call {other} instead. Name the one that you mean with the key "function".',
    fr: 'Cette action appelle {called}. Jusqu’à la version 3.9.9, Lizmap peut appeler {other} à la place. Indiquez celle que vous voulez avec la clé "function".',
    de: 'Diese Aktion ruft {called} auf. Lizmap bis 3.9.9 ruft stattdessen womöglich {other} auf. Nennen Sie die gemeinte Funktion mit dem Schlüssel "function".',
  },
  'lizmap.fixedOption': {
    en: 'The option "{name}" cannot be changed, because its default is not a number, a text, true or false.',
    fr: 'L’option « {name} » ne peut pas être modifiée, car sa valeur par défaut n’est ni un nombre, ni un texte, ni true ou false.',
    de: 'Die Option „{name}“ lässt sich nicht ändern, weil ihr Standardwert weder eine Zahl noch ein Text noch true oder false ist.',
  },
  'lizmap.unsafeOption': {
    en: 'The value of "{name}" could be read as SQL. Use only letters, digits, spaces and simple signs, and no words of SQL. The editor can allow more under "inputs".',
    fr: 'La valeur de « {name} » pourrait être lue comme du SQL. N’utilisez que des lettres, des chiffres, des espaces et des signes simples, sans mots du SQL. L’éditeur peut en autoriser davantage sous "inputs".',
    de: 'Der Wert von „{name}“ könnte als SQL gelesen werden. Verwenden Sie nur Buchstaben, Ziffern, Leerzeichen und einfache Zeichen, und keine SQL-Wörter. Unter "inputs" lässt sich mehr erlauben.',
  },
} as const satisfies Topic;
