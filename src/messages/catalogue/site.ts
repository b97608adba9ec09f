import type { Topic } from '../language.ts';

/** The pages that the server writes: their bar, the list of projects and the login form. */
export const SITE = {
  'site.projects': { en: 'Projects', fr: 'Projets', de: 'Projekte' },
  'site.noProjects': {
    en: 'There is no project here that you may open.',
    fr: 'Il n’y a ici aucun projet que vous puissiez ouvrir.',
    de: 'Hier gibt es kein Projekt, das Sie öffnen dürfen.',
  },
  'site.logIn': { en: 'Log in', fr: 'Se connecter', de: 'Anmelden' },
  'site.logOut': { en: 'Log out', fr: 'Se déconnecter', de: 'Abmelden' },
  'site.login': { en: 'Login', fr: 'Identifiant', de: 'Benutzername' },
  'site.password': { en: 'Password', fr: 'Mot de passe', de: 'Passwort' },
  'site.linkExpired': {
    en: 'This login link has expired.',
    fr: 'Ce lien de connexion a expiré.',
    de: 'Dieser Anmeldelink ist abgelaufen.',
  },
  'site.notYourSession': {
    en: 'The request was refused, because you are no longer logged in.',
    fr: 'La demande a été refusée, car vous n’êtes plus connecté.',
    de: 'Die Anfrage wurde abgelehnt, weil Sie nicht mehr angemeldet sind.',
  },
  'site.sessionEnded': {
    en: 'Your session has ended.',
    fr: 'Votre session a pris fin.',
    de: 'Ihre Sitzung ist beendet.',
  },
  'site.loginTakesNoFile': {
    en: 'A login takes no file.',
    fr: 'Une connexion n’accepte pas de fichier.',
    de: 'Eine Anmeldung nimmt keine Datei an.',
  },
  'site.jobs': { en: 'Jobs', fr: 'Tâches', de: 'Aufträge' },
  'site.needsScript': {
    en: 'The map needs JavaScript.',
    fr: 'La carte a besoin de JavaScript.',
    de: 'Die Karte braucht JavaScript.',
  },
} as const satisfies Topic;
