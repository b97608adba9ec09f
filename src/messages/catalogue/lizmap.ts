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
} as const satisfies Topic;
