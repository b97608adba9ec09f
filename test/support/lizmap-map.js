// The script of the stand-in's map page: the globals and elements of Lizmap that our script uses, and no more.
import Feature from 'ol/Feature.js';
import GeoJSON from 'ol/format/GeoJSON.js';
import WKT from 'ol/format/WKT.js';
import { Circle as CircleGeometry, LineString, Point, Polygon } from 'ol/geom.js';
import Draw, { createBox } from 'ol/interaction/Draw.js';
import ImageLayer from 'ol/layer/Image.js';
import VectorLayer from 'ol/layer/Vector.js';
import OlMap from 'ol/Map.js';
import { transform, transformExtent } from 'ol/proj.js';
import ImageWMS from 'ol/source/ImageWMS.js';
import VectorSource from 'ol/source/Vector.js';
import { Circle, Fill, RegularShape, Stroke, Style } from 'ol/style.js';
import View from 'ol/View.js';

const ol = {
  Feature,
  format: { GeoJSON, WKT },
  geom: { Circle: CircleGeometry, LineString, Point, Polygon },
  interaction: { Draw: Object.assign(Draw, { createBox }) },
  layer: { Vector: VectorLayer },
  proj: { transform, transformExtent },
  source: { Vector: VectorSource },
  style: { Circle, Fill, RegularShape, Stroke, Style },
};

const add = (selector, html) => {
  const parent = document.querySelector(selector);
  parent.insertAdjacentHTML('beforeend', html);
  return parent.lastElementChild;
};

const listeners = [];
const events = {
  on: (handlers) => listeners.push(handlers),
  triggerEvent(name, data) {
    for (const handlers of listeners) handlers[name]?.(data);
  },
};

function addDock(id, label) {
  const item = add('#mapmenu', `<li class="${id}"><a id="button-${id}" href="#">${label}</a></li>`);
  const pane = add('#dock', `<div id="${id}" hidden><div class="menu-content"></div></div>`);
  item.firstChild.addEventListener('click', () => {
    pane.hidden = !item.classList.toggle('active');
  });
}

const source = new ImageWMS({ url: 'wms', params: { LAYERS: 'trees' } });
const trees = new ImageLayer({ source });
const map = new OlMap({ target: 'map', layers: [trees], controls: [], view: new View({ center: [0, 0], zoom: 5 }) });
map.getLayerByName = (name) => (name === 'trees' ? trees : undefined);

const action = {
  hasActions: false,
  selections: [],
  getActions: (scope) => (action.hasActions ? actionConfig.filter((item) => item.scope === scope) : []),
  runCallbacks({ callbacks }, features) {
    for (const { layerId } of callbacks) action.selections.push([layerId, features.length]);
  },
  runLizmapAction: () => 'the function of Lizmap',
};

window.lizUrls = { params: Object.fromEntries(new URLSearchParams(location.search)), media: 'media' };
window.lizMap = {
  ol,
  events,
  addDock,
  addMessage: (html, type) => [add('#message', `<p class="${type}">${html}</p>`)],
};
// As in 3.9, the action module comes a while after the page's scripts have run.
setTimeout(() => {
  lizMap.mainLizmap = { map, action, popup: { active: true } };
}, 150);

window.standIn = {
  showPopup(layerId, featureId) {
    add(
      '#popup',
      `<div class="lizmapPopupSingleFeature" data-layer-id="${layerId}" data-feature-id="${featureId}">
        <lizmap-feature-toolbar><div class="feature-toolbar"></div></lizmap-feature-toolbar></div>`,
    );
    events.triggerEvent('lizmappopupdisplayed', { containerId: 'popup' });
  },
  showLayer(name) {
    if (action.getActions('layer').length > 0) add('#sub-dock', '<lizmap-action-selector></lizmap-action-selector>');
    events.triggerEvent('lizmapswitcheritemselected', { name, selected: true });
  },
};
