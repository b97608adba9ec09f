import type { Topic } from '../language.ts';

export const ACCESS = {
  'access.logInTo.useService': {
    en: 'Log in to use this service.',
    fr: 'Connectez-vous pour utiliser ce service.',
    de: 'Melden Sie sich an, um diesen Dienst zu nutzen.',
  },
  'access.mayNot.useService': {
    en: 'You may not use this service.',
    fr: 'Vous ne pouvez pas utiliser ce service.',
    de: 'Sie dürfen diesen Dienst nicht nutzen.',
  },
  'access.logInTo.openProject': {
    en: 'Log in to open this project.',
    fr: 'Connectez-vous pour ouvrir ce projet.',
    de: 'Melden Sie sich an, um dieses Projekt zu öffnen.',
  },
  'access.mayNot.openProject': {
    en: 'You may not open this project.',
    fr: 'Vous ne pouvez pas ouvrir ce projet.',
    de: 'Sie dürfen dieses Projekt nicht öffnen.',
  },
  'access.logInTo.seeLayer': {
    en: 'Log in to see this layer.',
    fr: 'Connectez-vous pour voir cette couche.',
    de: 'Melden Sie sich an, um diesen Layer zu sehen.',
  },
  'access.mayNot.seeLayer': {
    en: 'You may not see this layer.',
    fr: 'Vous ne pouvez pas voir cette couche.',
    de: 'Sie dürfen diesen Layer nicht sehen.',
  },
  'access.logInTo.seeDiagnostics': {
    en: "Log in to see this project's problems.",
    fr: 'Connectez-vous pour voir les problèmes de ce projet.',
    de: 'Melden Sie sich an, um die Probleme dieses Projekts zu sehen.',
  },
  'access.mayNot.seeDiagnostics': {
    en: "You may not see this project's problems.",
    fr: 'Vous ne pouvez pas voir les problèmes de ce projet.',
    de: 'Sie dürfen die Probleme dieses Projekts nicht sehen.',
  },
  'access.logInTo.runAction': {
    en: 'Log in to run this action.',
    fr: 'Connectez-vous pour lancer cette action.',
    de: 'Melden Sie sich an, um diese Aktion auszuführen.',
  },
  'access.mayNot.runAction': {
    en: 'You may not run this action.',
    fr: 'Vous ne pouvez pas lancer cette action.',
    de: 'Sie dürfen diese Aktion nicht ausführen.',
  },
  'access.logInTo.sendFiles': {
    en: 'Log in to send files to this project.',
    fr: 'Connectez-vous pour envoyer des fichiers à ce projet.',
    de: 'Melden Sie sich an, um Dateien an dieses Projekt zu senden.',
  },
  'access.mayNot.sendFiles': {
    en: 'You may not send files to this project.',
    fr: 'Vous ne pouvez pas envoyer de fichiers à ce projet.',
    de: 'Sie dürfen keine Dateien an dieses Projekt senden.',
  },
  'access.logInTo.seeImports': {
    en: "Log in to see this project's imports.",
    fr: 'Connectez-vous pour voir les imports de ce projet.',
    de: 'Melden Sie sich an, um die Importe dieses Projekts zu sehen.',
  },
  'access.mayNot.seeImports': {
    en: "You may not see this project's imports.",
    fr: 'Vous ne pouvez pas voir les imports de ce projet.',
    de: 'Sie dürfen die Importe dieses Projekts nicht sehen.',
  },
  'access.logInTo.undoImport': {
    en: "Log in to undo somebody else's import.",
    fr: 'Connectez-vous pour annuler l’import d’une autre personne.',
    de: 'Melden Sie sich an, um den Import einer anderen Person rückgängig zu machen.',
  },
  'access.mayNot.undoImport': {
    en: "You may not undo somebody else's import.",
    fr: 'Vous ne pouvez pas annuler l’import d’une autre personne.',
    de: 'Sie dürfen den Import einer anderen Person nicht rückgängig machen.',
  },
  'access.logInTo.downloadRows': {
    en: "Log in to download somebody else's rows.",
    fr: 'Connectez-vous pour télécharger les lignes d’une autre personne.',
    de: 'Melden Sie sich an, um die Zeilen einer anderen Person herunterzuladen.',
  },
  'access.mayNot.downloadRows': {
    en: "You may not download somebody else's rows.",
    fr: 'Vous ne pouvez pas télécharger les lignes d’une autre personne.',
    de: 'Sie dürfen die Zeilen einer anderen Person nicht herunterladen.',
  },
  'access.logInTo.runProcess': {
    en: 'Log in to run this process.',
    fr: 'Connectez-vous pour lancer ce traitement.',
    de: 'Melden Sie sich an, um diesen Prozess auszuführen.',
  },
  'access.mayNot.runProcess': {
    en: 'You may not run this process.',
    fr: 'Vous ne pouvez pas lancer ce traitement.',
    de: 'Sie dürfen diesen Prozess nicht ausführen.',
  },
  'access.logInTo.readJob': {
    en: 'Log in to read this job.',
    fr: 'Connectez-vous pour consulter cette tâche.',
    de: 'Melden Sie sich an, um diesen Auftrag zu lesen.',
  },
  'access.mayNot.readJob': {
    en: 'You may not read this job.',
    fr: 'Vous ne pouvez pas consulter cette tâche.',
    de: 'Sie dürfen diesen Auftrag nicht lesen.',
  },
  'access.logInTo.changeJob': {
    en: 'Log in to change this job.',
    fr: 'Connectez-vous pour modifier cette tâche.',
    de: 'Melden Sie sich an, um diesen Auftrag zu ändern.',
  },
  'access.mayNot.changeJob': {
    en: 'You may not change this job.',
    fr: 'Vous ne pouvez pas modifier cette tâche.',
    de: 'Sie dürfen diesen Auftrag nicht ändern.',
  },
  'access.logInTo.readMetrics': {
    en: 'Log in to read the metrics.',
    fr: 'Connectez-vous pour consulter les métriques.',
    de: 'Melden Sie sich an, um die Metriken zu lesen.',
  },
  'access.mayNot.readMetrics': {
    en: 'You may not read the metrics.',
    fr: 'Vous ne pouvez pas consulter les métriques.',
    de: 'Sie dürfen die Metriken nicht lesen.',
  },
  'access.askForRight': {
    en: 'Ask an administrator for the right.',
    fr: 'Demandez ce droit à un administrateur.',
    de: 'Bitten Sie einen Administrator um dieses Recht.',
  },
  'access.projectNotNamed': {
    en: 'Name the project with the parameters "repository" and "project".',
    fr: 'Indiquez le projet avec les paramètres « repository » et « project ».',
    de: 'Geben Sie das Projekt mit den Parametern „repository“ und „project“ an.',
  },
  'access.invalidLogin': {
    en: 'A login must have 1 to 255 characters, and no control character.',
    fr: 'Un identifiant doit avoir de 1 à 255 caractères, sans caractère de contrôle.',
    de: 'Ein Benutzername muss 1 bis 255 Zeichen haben und darf keine Steuerzeichen enthalten.',
  },
  'access.reservedLogin': {
    en: 'The login "{login}" is reserved. Choose another.',
    fr: 'L’identifiant « {login} » est réservé. Choisissez-en un autre.',
    de: 'Der Benutzername „{login}“ ist reserviert. Wählen Sie einen anderen.',
  },
  'access.shortPassword': {
    en: 'A password needs at least {count, number} characters.',
    fr: 'Un mot de passe doit avoir au moins {count, number} caractères.',
    de: 'Ein Passwort braucht mindestens {count, number} Zeichen.',
  },
  'access.accountExists': {
    en: 'The account "{login}" exists. Use --replace to change it.',
    fr: 'Le compte « {login} » existe déjà. Utilisez --replace pour le modifier.',
    de: 'Das Konto „{login}“ gibt es schon. Ändern Sie es mit --replace.',
  },
  'access.unknownAccount': {
    en: 'There is no account "{login}". "qgs-actions user list" shows them.',
    fr: 'Le compte « {login} » n’existe pas. « qgs-actions user list » affiche les comptes.',
    de: 'Es gibt kein Konto „{login}“. „qgs-actions user list“ zeigt die Konten.',
  },
  'access.wrongPassword': {
    en: 'The login or the password is wrong.',
    fr: 'L’identifiant ou le mot de passe est incorrect.',
    de: 'Der Benutzername oder das Passwort ist falsch.',
  },
  'access.tooManyAttempts': {
    en: 'Too many wrong passwords. Wait {seconds, number} s.',
    fr: 'Trop de mots de passe incorrects. Patientez {seconds, number} s.',
    de: 'Zu viele falsche Passwörter. Warten Sie {seconds, number} s.',
  },
  'access.unknownScheme': {
    en: 'Send Basic credentials or a Bearer token.',
    fr: 'Envoyez des identifiants Basic ou un jeton Bearer.',
    de: 'Senden Sie Basic-Zugangsdaten oder ein Bearer-Token.',
  },
  'access.unknownToken': {
    en: 'The token is unknown, or has been revoked. Get a new one.',
    fr: 'Le jeton est inconnu ou a été révoqué. Demandez-en un nouveau.',
    de: 'Das Token ist unbekannt oder wurde widerrufen. Holen Sie ein neues.',
  },
  'access.invalidToken': {
    en: 'The token has expired, is meant for another service, or cannot be verified. Get a new one.',
    fr: 'Le jeton a expiré, est destiné à un autre service ou ne peut pas être vérifié. Demandez-en un nouveau.',
    de: 'Das Token ist abgelaufen, gilt für einen anderen Dienst oder lässt sich nicht prüfen. Holen Sie ein neues.',
  },
  'access.tokenWithoutUser': {
    en: 'The token names no user.',
    fr: 'Le jeton ne désigne aucun utilisateur.',
    de: 'Das Token nennt keinen Benutzer.',
  },
  'access.keysUnavailable': {
    en: "The login service's keys cannot be fetched. Try again in a moment.",
    fr: 'Les clés du service de connexion sont inaccessibles. Réessayez dans un instant.',
    de: 'Die Schlüssel des Anmeldedienstes sind nicht abrufbar. Versuchen Sie es gleich noch einmal.',
  },
} as const satisfies Topic;
