import type { Topic } from '../language.ts';

/** The command `lizmap install`. */
export const LIZMAP_MODULE = {
  'lizmapModule.noFolder': {
    en: 'Name the folder of Lizmap, as in: qgs-actions lizmap install /var/www/lizmap/lizmap',
    fr: 'Indiquez le dossier de Lizmap, par exemple : qgs-actions lizmap install /var/www/lizmap/lizmap',
    de: 'Geben Sie den Ordner von Lizmap an, zum Beispiel: qgs-actions lizmap install /var/www/lizmap/lizmap',
  },
  'lizmapModule.notLizmap': {
    en: '{folder} is not an installed Lizmap. Name the folder that holds {file}.',
    fr: '{folder} n’est pas un Lizmap installé. Indiquez le dossier qui contient {file}.',
    de: '{folder} ist kein installiertes Lizmap. Geben Sie den Ordner an, der {file} enthält.',
  },
  'lizmapModule.notWritable': {
    en: 'The module cannot be written into {folder}. Run this command as the owner of Lizmap’s files, or as root.',
    fr: 'Impossible d’écrire le module dans {folder}. Lancez cette commande en tant que propriétaire des fichiers de Lizmap, ou en tant que root.',
    de: 'Das Modul kann nicht in {folder} geschrieben werden. Führen Sie diesen Befehl als Eigentümer der Lizmap-Dateien oder als root aus.',
  },
  'lizmapModule.copied': {
    en: 'The module is now in {folder}. Four steps remain.',
    fr: 'Le module se trouve maintenant dans {folder}. Il reste quatre étapes.',
    de: 'Das Modul liegt jetzt in {folder}. Vier Schritte bleiben.',
  },
  'lizmapModule.stepEnable': {
    en: '1. Enable the module, as the user that runs Lizmap:',
    fr: '1. Activez le module, avec l’utilisateur qui exécute Lizmap :',
    de: '1. Aktivieren Sie das Modul als der Benutzer, der Lizmap ausführt:',
  },
  'lizmapModule.stepSettings': {
    en: '2. Put these settings in qgs-actions.toml, with the address of your Lizmap. Then run "qgs-actions serve".',
    fr: '2. Placez ces réglages dans qgs-actions.toml, avec l’adresse de votre Lizmap. Lancez ensuite « qgs-actions serve ».',
    de: '2. Schreiben Sie diese Einstellungen mit der Adresse Ihres Lizmap in qgs-actions.toml. Starten Sie dann „qgs-actions serve“.',
  },
  'lizmapModule.stepRouting': {
    en: '3. Add this to Lizmap’s server block in nginx, and reload nginx. If Lizmap’s address has a path, the location must start with it.',
    fr: '3. Ajoutez ceci au bloc server de Lizmap dans nginx, puis rechargez nginx. Si l’adresse de Lizmap comporte un chemin, location doit commencer par celui-ci.',
    de: '3. Fügen Sie dies dem server-Block von Lizmap in nginx hinzu, und laden Sie nginx neu. Hat die Adresse von Lizmap einen Pfad, muss location damit beginnen.',
  },
  'lizmapModule.stepCheck': {
    en: '4. Run "qgs-actions check". The manual explains each step: {manual}',
    fr: '4. Lancez « qgs-actions check ». Le manuel explique chaque étape : {manual}',
    de: '4. Führen Sie „qgs-actions check“ aus. Das Handbuch erklärt jeden Schritt: {manual}',
  },
} as const satisfies Topic;
