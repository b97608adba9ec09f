import type { Topic } from '../language.ts';

export const HTTP = {
  'http.notFound': {
    en: 'There is nothing at this address.',
    fr: 'Il n’y a rien à cette adresse.',
    de: 'Unter dieser Adresse gibt es nichts.',
  },
  'http.hostRefused': {
    en: 'This host name is not served. The operator can add it to [server] allowed_hosts.',
    fr: 'Ce nom d’hôte n’est pas servi. L’exploitant peut l’ajouter à [server] allowed_hosts.',
    de: 'Dieser Hostname wird nicht bedient. Der Betreiber kann ihn in [server] allowed_hosts eintragen.',
  },
  'http.crossSite': {
    en: 'Another site may not send this request. The operator can list it in [server] cors_origins.',
    fr: 'Un autre site ne peut pas envoyer cette demande. L’exploitant peut l’ajouter à [server] cors_origins.',
    de: 'Eine andere Website darf diese Anfrage nicht senden. Der Betreiber kann sie in [server] cors_origins eintragen.',
  },
  'http.badTls': {
    en: '[server] tls_certificate and tls_key must name a certificate and its key, in PEM: {cause}',
    fr: '[server] tls_certificate et tls_key doivent désigner un certificat et sa clé, au format PEM : {cause}',
    de: '[server] tls_certificate und tls_key müssen ein Zertifikat und seinen Schlüssel im PEM-Format nennen: {cause}',
  },
  'http.halfTls': {
    en: 'Only one of them is set.',
    fr: 'Un seul des deux est défini.',
    de: 'Nur eines von beiden ist gesetzt.',
  },
  'http.addressInUse': {
    en: 'The address {address} is in use. Choose another with --port or --bind.',
    fr: 'L’adresse {address} est déjà utilisée. Choisissez-en une autre avec --port ou --bind.',
    de: 'Die Adresse {address} ist belegt. Wählen Sie mit --port oder --bind eine andere.',
  },
  'http.cannotListen': {
    en: 'The address {address} cannot be listened on. Choose another with --port or --bind.',
    fr: 'Il est impossible d’écouter sur l’adresse {address}. Choisissez-en une autre avec --port ou --bind.',
    de: 'Die Adresse {address} kann nicht verwendet werden. Wählen Sie mit --port oder --bind eine andere.',
  },
  'http.requestTooLarge': {
    en: 'The request is too large. Send a file as multipart, or ask the operator to raise [limits] request_bytes = {limit}.',
    fr: 'La demande est trop volumineuse. Envoyez le fichier en multipart, ou demandez à l’exploitant d’augmenter [limits] request_bytes = {limit}.',
    de: 'Die Anfrage ist zu groß. Senden Sie die Datei als Multipart, oder bitten Sie den Betreiber, [limits] request_bytes = {limit} zu erhöhen.',
  },
  'http.cutOff': {
    en: 'The request is malformed or was cut off. Send it again.',
    fr: 'La demande est mal formée ou a été coupée. Renvoyez-la.',
    de: 'Die Anfrage ist fehlerhaft oder wurde abgeschnitten. Senden Sie sie erneut.',
  },
  'http.bodyNotObject': {
    en: 'The body must be a JSON object.',
    fr: 'Le corps de la demande doit être un objet JSON.',
    de: 'Der Inhalt der Anfrage muss ein JSON-Objekt sein.',
  },
  'http.fieldNotObject': {
    en: '"{field}" must be a JSON object.',
    fr: '« {field} » doit être un objet JSON.',
    de: '„{field}“ muss ein JSON-Objekt sein.',
  },
  'http.oneFile': {
    en: 'Send one file, in the part named "file".',
    fr: 'Envoyez un seul fichier, dans la partie nommée « file ».',
    de: 'Senden Sie genau eine Datei, im Teil mit dem Namen „file“.',
  },
  'http.notWholeNumber': {
    en: '"{name}" must be a whole number, {least, number} or more.',
    fr: '« {name} » doit être un nombre entier, supérieur ou égal à {least, number}.',
    de: '„{name}“ muss eine ganze Zahl ab {least, number} sein.',
  },
  'http.noActionName': {
    en: 'Name the action with the field "name".',
    fr: 'Indiquez l’action dans le champ « name ».',
    de: 'Nennen Sie die Aktion im Feld „name“.',
  },
  'http.headRefused': {
    en: 'Run an action with POST or GET.',
    fr: 'Lancez une action avec POST ou GET.',
    de: 'Starten Sie eine Aktion mit POST oder GET.',
  },
  'http.previewNeedsFile': {
    en: 'Send the file to look at as "file".',
    fr: 'Envoyez le fichier à examiner sous le nom « file ».',
    de: 'Senden Sie die zu prüfende Datei als „file“.',
  },
  'http.badPeriod': {
    en: '"datetime" must be an ISO time, or two of them around a slash.',
    fr: '« datetime » doit être un instant au format ISO, ou deux instants séparés par une barre oblique.',
    de: '„datetime“ muss ein Zeitpunkt im ISO-Format sein, oder zwei mit einem Schrägstrich dazwischen.',
  },
  'http.badStatus': {
    en: '"status" must be among {statuses}.',
    fr: '« status » doit être choisi parmi {statuses}.',
    de: '„status“ muss einer dieser Werte sein: {statuses}.',
  },
  'http.about': {
    en: 'Actions of QGIS projects, and other processes',
    fr: 'Actions de projets QGIS, et autres traitements',
    de: 'Aktionen von QGIS-Projekten und andere Prozesse',
  },
  'http.landing.self': { en: 'This page', fr: 'Cette page', de: 'Diese Seite' },
  'http.landing.projects': { en: 'The projects', fr: 'Les projets', de: 'Die Projekte' },
  'http.landing.api': { en: 'The API', fr: 'L’API', de: 'Die API' },
  'http.landing.conformance': { en: 'Conformance classes', fr: 'Classes de conformité', de: 'Konformitätsklassen' },
  'http.landing.processes': { en: 'Processes', fr: 'Traitements', de: 'Prozesse' },
  'http.wps.missing': {
    en: '"{name}" is missing. Set it to {expected}.',
    fr: '« {name} » manque. Valeur attendue : {expected}.',
    de: '„{name}“ fehlt. Erwartet wird: {expected}.',
  },
  'http.wps.wrong': {
    en: '"{name}" must be {expected}.',
    fr: '« {name} » est incorrect. Valeur attendue : {expected}.',
    de: '„{name}“ ist falsch. Erwartet wird: {expected}.',
  },
  'http.wps.oneOf': { en: 'one of {values}', fr: 'l’une des valeurs {values}', de: 'einer der Werte {values}' },
  'http.wps.processId': { en: "a process's id", fr: 'l’identifiant d’un traitement', de: 'die ID eines Prozesses' },
  'http.wps.jobId': { en: "a job's id", fr: 'l’identifiant d’une tâche', de: 'die ID eines Auftrags' },
  'http.wps.onlyVersion': {
    en: 'Only version 1.0.0 is served.',
    fr: 'Seule la version 1.0.0 est servie.',
    de: 'Nur die Version 1.0.0 wird angeboten.',
  },
  'http.wps.noOperation': {
    en: 'There is no operation "{name}".',
    fr: 'Il n’y a pas d’opération « {name} ».',
    de: 'Es gibt keine Operation „{name}“.',
  },
  'http.wps.headRefused': {
    en: 'Execute with POST or GET.',
    fr: 'Envoyez Execute avec POST ou GET.',
    de: 'Senden Sie Execute mit POST oder GET.',
  },
  'http.wps.badEncoding': {
    en: 'A parameter is not percent-encoded UTF-8.',
    fr: 'Un paramètre n’est pas de l’UTF-8 en encodage-pourcent.',
    de: 'Ein Parameter ist kein prozentkodiertes UTF-8.',
  },
  'http.wps.badXml': {
    en: 'The XML cannot be read. Line {line}: {cause}',
    fr: 'Le XML est illisible. Ligne {line} : {cause}',
    de: 'Das XML kann nicht gelesen werden. Zeile {line}: {cause}',
  },
  'http.wps.emptyInput': {
    en: 'An input has neither Data nor a Reference.',
    fr: 'Une entrée n’a ni Data ni Reference.',
    de: 'Eine Eingabe hat weder Data noch Reference.',
  },
  'http.wps.requestId': { en: 'Request id: {id}', fr: 'Identifiant de la demande : {id}', de: 'Anfrage-ID: {id}' },
  'http.wps.report': { en: 'The report: {href}', fr: 'Le rapport : {href}', de: 'Der Bericht: {href}' },
  'http.wps.noJobId': {
    en: "Add the job's id to the address.",
    fr: 'Ajoutez l’identifiant de la tâche à l’adresse.',
    de: 'Hängen Sie die ID des Auftrags an die Adresse an.',
  },
  'http.wps.notEnded': {
    en: 'The job has not ended. DELETE /jobs/{id} stops it.',
    fr: 'La tâche n’est pas terminée. DELETE /jobs/{id} l’arrête.',
    de: 'Der Auftrag ist nicht beendet. DELETE /jobs/{id} stoppt ihn.',
  },
} as const satisfies Topic;
