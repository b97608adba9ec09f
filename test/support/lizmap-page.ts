// Gives the stand-in for Lizmap a map page, our module's other routes, and the proxy that leads to our server.
import { readFileSync } from 'node:fs';
import { request as forward } from 'node:http';
import { text } from 'node:stream/consumers';
import { packagePath } from '../../src/common/package-path.ts';
import { bundled } from './browser.ts';

const STRICT_POLICY = "default-src 'self'";
const PICTURE = '<svg xmlns="http://www.w3.org/2000/svg" width="8" height="8"/>';
const STYLES = `html, body, #content, #map { height: 100%; margin: 0 }
  #mapmenu, #docks-wrapper, #message { position: absolute; z-index: 1 }
  #mapmenu { margin: 0 } #message { top: 0; right: 0 }
  #docks-wrapper { display: flex; inset: 30px 0 0; pointer-events: none } #docks-wrapper > * { pointer-events: auto }
  .popup-action { min-width: 20px; min-height: 20px }`;

const htmlIn = (language) => `<!doctype html><html lang="${language}"><meta charset="utf-8"><title>Map</title>
  <link rel="icon" href="wms"><link rel="stylesheet" href="map.css">
  <script defer src="map.js"></script><script defer src="../qgsactions/default/loader"></script>
  <div id="content"><ul id="mapmenu"></ul>
    <div id="docks-wrapper"><div id="dock"><div id="popup"></div></div><div id="sub-dock"></div></div>
    <div id="map"></div><div id="message"></div></div>`;

function proxy(request, response, url) {
  const sent = forward(url, { method: request.method, headers: request.headers }, (answer) => {
    answer.pipe(response.writeHead(answer.statusCode, answer.headers));
  });
  request.pipe(sent.on('error', () => response.destroy()));
}

/** `events` lists the pictures and the clearings of the cache that were asked for, in their order. */
export async function addMapPage(lizmap, serverUrl) {
  const script = await bundled(packagePath('test/support/lizmap-map.js'));
  const state = { events: [], isServerDown: false };
  lizmap.serveOther = async (request, response) => {
    const { pathname, search, searchParams } = new URL(request.url, lizmap.url);
    const path = pathname.slice(pathname.indexOf('/index.php/'));
    const send = (type, body) =>
      response.writeHead(200, { 'Content-Type': type, 'Content-Security-Policy': STRICT_POLICY }).end(body);
    if (path.startsWith('/index.php/action/')) {
      return state.isServerDown ? response.writeHead(502).end() : proxy(request, response, serverUrl + path + search);
    }
    switch (path.slice('/index.php/'.length)) {
      case 'view/map':
        return send('text/html', htmlIn(searchParams.get('lang') ?? 'en-US'));
      case 'view/map.js':
        return send('text/javascript', script);
      case 'view/map.css':
        return send('text/css', STYLES);
      case 'view/wms':
        if (searchParams.has('ts')) state.events.push('redrawn');
        return send('image/svg+xml', PICTURE);
      case 'qgsactions/default/loader':
        return send('text/javascript', readFileSync(packagePath('lizmap/qgsactions/www/loader.js')));
      case 'qgsactions/default/clearcache':
        state.events.push(`cleared ${new URLSearchParams(await text(request)).getAll('names[]')}`);
        return send('application/json', '{}');
      default:
        return response.writeHead(404).end();
    }
  };
  return state;
}
