import type { Topic } from '../language.ts';

export const JOBS = {
  'jobs.status': {
    en: '{status, select, accepted {Queued} running {Running} successful {Successful} failed {Failed} other {Dismissed}}',
    fr: '{status, select, accepted {En attente} running {En cours} successful {Réussie} failed {Échouée} other {Abandonnée}}',
    de: '{status, select, accepted {Wartet} running {Läuft} successful {Erfolgreich} failed {Fehlgeschlagen} other {Abgebrochen}}',
  },
  'jobs.done': { en: 'Done', fr: 'Terminé', de: 'Fertig' },
  'jobs.dismissed': {
    en: 'The job was dismissed, and its work rolled back.',
    fr: 'La tâche a été abandonnée, et ses modifications ont été annulées.',
    de: 'Der Auftrag wurde abgebrochen und seine Arbeit zurückgenommen.',
  },
  'jobs.erased': {
    en: 'The job and its results are erased',
    fr: 'La tâche et ses résultats sont effacés',
    de: 'Der Auftrag und seine Ergebnisse sind gelöscht',
  },
  'jobs.notFound': {
    en: 'There is no job with that id. It may have expired.',
    fr: 'Aucune tâche n’a cet identifiant. Elle a peut-être expiré.',
    de: 'Es gibt keinen Auftrag mit dieser ID. Vielleicht ist er abgelaufen.',
  },
  'jobs.notReady': {
    en: 'The job is still {status, select, running {running} other {queued}}. Ask again when it has ended.',
    fr: 'La tâche est encore {status, select, running {en cours} other {en attente}}. Redemandez quand elle sera terminée.',
    de: 'Der Auftrag {status, select, running {läuft} other {wartet}} noch. Fragen Sie erneut, wenn er beendet ist.',
  },
  'jobs.noSuchFile': {
    en: 'The job has no file of that name.',
    fr: 'La tâche n’a aucun fichier de ce nom.',
    de: 'Der Auftrag hat keine Datei mit diesem Namen.',
  },
  'jobs.queueFull': {
    en: 'The queue is full: {count, plural, one {# job is} other {# jobs are}} waiting. Try again later.',
    fr: 'La file d’attente est pleine : {count, plural, one {# tâche attend} other {# tâches attendent}}. Réessayez plus tard.',
    de: 'Die Warteschlange ist voll: {count, plural, one {# Auftrag wartet} other {# Aufträge warten}}. Versuchen Sie es später erneut.',
  },
  'jobs.tooManyUploads': {
    en: 'Too many files are being sent. Try again in a moment.',
    fr: 'Trop de fichiers sont en cours d’envoi. Réessayez dans un instant.',
    de: 'Es werden gerade zu viele Dateien gesendet. Versuchen Sie es gleich noch einmal.',
  },
  'jobs.tooManyUploadsForLayer': {
    en: 'Too many files are waiting for this layer. Try again in a moment.',
    fr: 'Trop de fichiers sont en attente pour cette couche. Réessayez dans un instant.',
    de: 'Zu viele Dateien warten auf diesen Layer. Versuchen Sie es gleich noch einmal.',
  },
  'jobs.answerTooLarge': {
    en: 'The function of the action "{action}" returned too much, and nothing was changed. Its editor can return fewer or simpler features, or the operator can raise [limits] answer_bytes = {limit}.',
    fr: 'La fonction de l’action « {action} » a renvoyé trop de données, et rien n’a été modifié. Son auteur peut renvoyer des objets moins nombreux ou plus simples, ou l’exploitant peut augmenter [limits] answer_bytes = {limit}.',
    de: 'Die Funktion der Aktion „{action}“ hat zu viele Daten zurückgegeben, und es wurde nichts geändert. Ihr Autor kann weniger oder einfachere Objekte zurückgeben, oder der Betreiber kann [limits] answer_bytes = {limit} erhöhen.',
  },
  'jobs.interrupted': {
    en: 'The worker had to give up the job.',
    fr: 'Le serveur a dû interrompre la tâche.',
    de: 'Der Server musste den Auftrag unterbrechen.',
  },
  'jobs.willRunAgain': {
    en: 'Its worker was lost, so it will run again',
    fr: 'Le processus qui l’exécutait s’est arrêté : elle sera relancée',
    de: 'Der ausführende Prozess ist ausgefallen, daher wird er erneut gestartet',
  },
  'jobs.workerLost': {
    en: 'The worker stopped while it ran this job. See whether it took effect before you send it again.',
    fr: 'Le processus qui exécutait cette tâche s’est arrêté. Vérifiez si elle a pris effet avant de la renvoyer.',
    de: 'Der Prozess, der diesen Auftrag ausführte, ist ausgefallen. Prüfen Sie, ob er gewirkt hat, bevor Sie ihn erneut senden.',
  },
  'jobs.inputGone': {
    en: 'The process has lost its input "{name}" while the job waited.',
    fr: 'Le traitement a perdu son entrée « {name} » pendant que la tâche attendait.',
    de: 'Der Prozess hat seine Eingabe „{name}“ verloren, während der Auftrag wartete.',
  },
  'jobs.accountGone': {
    en: 'The account that sent this job has been removed.',
    fr: 'Le compte qui a envoyé cette tâche a été supprimé.',
    de: 'Das Konto, das diesen Auftrag gesendet hat, wurde entfernt.',
  },
  'jobs.outputNotWritten': {
    en: 'The process did not write its output "{name}" into its folder.',
    fr: 'Le traitement n’a pas écrit sa sortie « {name} » dans son dossier.',
    de: 'Der Prozess hat seine Ausgabe „{name}“ nicht in seinen Ordner geschrieben.',
  },
  'jobs.unknownOutput': {
    en: '"{name}" is not an output of {process}.',
    fr: '« {name} » n’est pas une sortie de {process}.',
    de: '„{name}“ ist keine Ausgabe von {process}.',
  },
  'jobs.badRealm': {
    en: 'X-Job-Realm must be at least 8 letters, digits, _ or -, and hard to guess.',
    fr: 'X-Job-Realm doit compter au moins 8 lettres, chiffres, _ ou -, et être difficile à deviner.',
    de: 'X-Job-Realm muss aus mindestens 8 Buchstaben, Ziffern, _ oder - bestehen und schwer zu erraten sein.',
  },
  'jobs.reference.notHttp': {
    en: 'A reference must be an http or https address without a login in it.',
    fr: 'Une référence doit être une adresse http ou https, sans identifiant.',
    de: 'Eine Referenz muss eine http- oder https-Adresse ohne Anmeldedaten sein.',
  },
  'jobs.reference.hostRefused': {
    en: 'The host "{host}" may not be called. The operator can add it to [processes] allowed_hosts.',
    fr: 'L’hôte « {host} » ne peut pas être appelé. L’exploitant peut l’ajouter à [processes] allowed_hosts.',
    de: 'Der Host „{host}“ darf nicht aufgerufen werden. Der Betreiber kann ihn in [processes] allowed_hosts eintragen.',
  },
  'jobs.reference.status': {
    en: '{host} answered with the status {status}.',
    fr: '{host} a répondu avec le statut {status}.',
    de: '{host} hat mit dem Status {status} geantwortet.',
  },
  'jobs.reference.redirects': {
    en: 'The reference redirects more than {most, number} times.',
    fr: 'La référence est redirigée plus de {most, number} fois.',
    de: 'Die Referenz wird mehr als {most, number}-mal umgeleitet.',
  },
  'jobs.reference.tooLarge': {
    en: 'The referenced file is too large. The operator can raise [processes] fetch_bytes = {limit}.',
    fr: 'Le fichier référencé est trop volumineux. L’exploitant peut augmenter [processes] fetch_bytes = {limit}.',
    de: 'Die referenzierte Datei ist zu groß. Der Betreiber kann [processes] fetch_bytes = {limit} erhöhen.',
  },
  'jobs.reference.tooSlow': {
    en: 'The referenced file took more than {seconds, number} s. Check its address.',
    fr: 'Le fichier référencé a mis plus de {seconds, number} s à arriver. Vérifiez son adresse.',
    de: 'Der Abruf der referenzierten Datei dauerte länger als {seconds, number} s. Prüfen Sie ihre Adresse.',
  },
  'jobs.reference.unreachable': {
    en: 'The referenced file cannot be fetched. Check its address.',
    fr: 'Le fichier référencé ne peut pas être récupéré. Vérifiez son adresse.',
    de: 'Die referenzierte Datei kann nicht abgerufen werden. Prüfen Sie ihre Adresse.',
  },
  'jobs.page.title': { en: 'Jobs', fr: 'Tâches', de: 'Aufträge' },
  'jobs.page.empty': { en: 'You have no jobs.', fr: 'Vous n’avez aucune tâche.', de: 'Sie haben keine Aufträge.' },
  'jobs.page.process': { en: 'Process', fr: 'Traitement', de: 'Prozess' },
  'jobs.page.status': { en: 'Status', fr: 'État', de: 'Zustand' },
  'jobs.page.created': { en: 'Created', fr: 'Créée le', de: 'Erstellt' },
  'jobs.page.message': { en: 'Message', fr: 'Message', de: 'Meldung' },
  'jobs.page.files': { en: 'Files', fr: 'Fichiers', de: 'Dateien' },
  'jobs.page.log': { en: 'Log', fr: 'Journal', de: 'Protokoll' },
  'jobs.page.dismiss': { en: 'Dismiss', fr: 'Abandonner', de: 'Abbrechen' },
  'jobs.page.erase': { en: 'Erase', fr: 'Effacer', de: 'Löschen' },
} as const satisfies Topic;
