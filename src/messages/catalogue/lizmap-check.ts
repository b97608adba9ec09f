import type { Topic } from '../language.ts';

export const LIZMAP_CHECK = {
  'lizmap.publishedRules': {
    en: 'Lizmap shows this file, with the SQL of these rules, to everybody who opens the project. Move the action to {file}, or run check --fix.',
    fr: 'Lizmap montre ce fichier, avec le SQL de ces règles, à tous ceux qui ouvrent le projet. Déplacez l’action dans {file}, ou lancez check --fix.',
    de: 'Lizmap zeigt diese Datei samt dem SQL dieser Regeln allen, die das Projekt öffnen. Verschieben Sie die Aktion nach {file}, oder führen Sie check --fix aus.',
  },
  'lizmap.publishedRestriction': {
    en: 'Lizmap ignores this restriction: it shows the action to everybody who opens the project. Move the action to {file}, or run check --fix.',
    fr: 'Lizmap ignore cette restriction : il montre l’action à tous ceux qui ouvrent le projet. Déplacez l’action dans {file}, ou lancez check --fix.',
    de: 'Lizmap übergeht diese Einschränkung und zeigt die Aktion allen, die das Projekt öffnen. Verschieben Sie die Aktion nach {file}, oder führen Sie check --fix aus.',
  },
  'lizmap.noIcon': {
    en: 'This feature action has no "icon". Lizmap then leaves out its button, and all the buttons after it. Add one, such as "icon-leaf".',
    fr: 'Cette action d’objet n’a pas de clé "icon". Lizmap omet alors son bouton et tous les suivants. Ajoutez-en une, par exemple "icon-leaf".',
    de: 'Diese Objektaktion hat kein "icon". Lizmap lässt dann ihre Schaltfläche und alle folgenden weg. Ergänzen Sie eines, etwa "icon-leaf".',
  },
  'lizmap.dotInName': {
    en: 'Lizmap’s buttons cut the name "{name}" at its dot. Use an underscore instead, also in your function.',
    fr: 'Les boutons de Lizmap coupent le nom « {name} » à son point. Utilisez plutôt un tiret bas, y compris dans votre fonction.',
    de: 'Die Schaltflächen von Lizmap schneiden den Namen „{name}“ am Punkt ab. Verwenden Sie stattdessen einen Unterstrich, auch in Ihrer Funktion.',
  },
  'lizmap.moved': {
    en: '{file}: {count, plural, one {# action} other {# actions}} moved to {name}.private.qgs.action',
    fr: '{file} : {count, plural, one {# action déplacée} other {# actions déplacées}} dans {name}.private.qgs.action',
    de: '{file}: {count, plural, one {# Aktion} other {# Aktionen}} nach {name}.private.qgs.action verschoben',
  },
  'lizmap.unusableKey': {
    en: 'The repository "{key}" cannot be used. It needs a path, and a key without a slash or a dot at its start.',
    fr: 'Le répertoire « {key} » est inutilisable. Il lui faut un chemin, et une clé sans barre oblique ni point initial.',
    de: 'Das Repository „{key}“ ist nicht verwendbar. Es braucht einen Pfad und einen Schlüssel ohne Schrägstrich und ohne Punkt am Anfang.',
  },
  'lizmap.unreadableFolder': {
    en: 'The folder {folder} of the repository "{key}" cannot be read ({code}). This server must be able to read it under the same path as Lizmap.',
    fr: 'Le dossier {folder} du répertoire « {key} » est illisible ({code}). Ce serveur doit pouvoir le lire sous le même chemin que Lizmap.',
    de: 'Der Ordner {folder} des Repositorys „{key}“ ist nicht lesbar ({code}). Dieser Server muss ihn unter demselben Pfad wie Lizmap lesen können.',
  },
  'lizmap.unknownKey': {
    en: '[access.repositories] names "{name}", which is not the key of a repository in Lizmap. Use the key, not the name of the folder.',
    fr: '[access.repositories] cite « {name} », qui n’est pas la clé d’un répertoire de Lizmap. Utilisez la clé, et non le nom du dossier.',
    de: '[access.repositories] nennt „{name}“, was kein Schlüssel eines Repositorys in Lizmap ist. Verwenden Sie den Schlüssel, nicht den Ordnernamen.',
  },
  'lizmap.noProjects': {
    en: 'None of Lizmap’s repositories holds a project. Check [lizmap] config_dir.',
    fr: 'Aucun répertoire de Lizmap ne contient de projet. Vérifiez [lizmap] config_dir.',
    de: 'Kein Repository von Lizmap enthält ein Projekt. Prüfen Sie [lizmap] config_dir.',
  },
  'lizmap.moduleSilent': {
    en: 'The module qgsactions does not answer at {url} ({cause}), so every request is refused. Check [lizmap] url, and run "qgs-actions lizmap install".',
    fr: 'Le module qgsactions ne répond pas à {url} ({cause}) : toutes les demandes sont donc refusées. Vérifiez [lizmap] url, et lancez « qgs-actions lizmap install ».',
    de: 'Das Modul qgsactions antwortet unter {url} nicht ({cause}), daher wird jede Anfrage abgelehnt. Prüfen Sie [lizmap] url, und führen Sie „qgs-actions lizmap install“ aus.',
  },
  'lizmap.visitorNamed': {
    en: 'Lizmap takes a request without credentials for the user "{login}", so every visitor would be that user. Switch off any cache or automatic login at [lizmap] url.',
    fr: 'Lizmap attribue une demande sans identifiants à l’utilisateur « {login} » : chaque visiteur serait donc cet utilisateur. Désactivez tout cache ou toute connexion automatique à [lizmap] url.',
    de: 'Lizmap hält eine Anfrage ohne Zugangsdaten für den Benutzer „{login}“, daher wäre jeder Besucher dieser Benutzer. Schalten Sie jeden Cache und jede automatische Anmeldung unter [lizmap] url ab.',
  },
  'lizmap.serverSilent': {
    en: 'The routing cannot be tested, because {address} answers {status}. Start "qgs-actions serve", and check again.',
    fr: 'Le routage ne peut pas être testé, car {address} répond {status}. Lancez « qgs-actions serve », puis vérifiez de nouveau.',
    de: 'Die Weiterleitung lässt sich nicht prüfen, weil {address} mit {status} antwortet. Starten Sie „qgs-actions serve“, und prüfen Sie erneut.',
  },
  'lizmap.notRouted': {
    en: '{address} does not reach qgs-actions. Lizmap would run restricted actions there for anybody. Let the proxy send us every address that starts with index.php/action/.',
    fr: '{address} n’atteint pas qgs-actions. Lizmap y exécuterait les actions restreintes pour n’importe qui. Faites envoyer par le proxy toutes les adresses qui commencent par index.php/action/.',
    de: '{address} erreicht qgs-actions nicht. Lizmap würde dort eingeschränkte Aktionen für alle ausführen. Lassen Sie den Proxy jede Adresse weiterleiten, die mit index.php/action/ beginnt.',
  },
} as const satisfies Topic;
