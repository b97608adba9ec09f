// The names by which QGIS Server knows a project's layers.
import { all, first, textAt, type XmlElement } from '../common/xml.ts';
import { projectProperty } from './form/options.ts';

function shortNameOf(group: XmlElement): string | undefined {
  const properties = [...all(group, 'customproperties/property'), ...all(group, 'customproperties/Option/Option')];
  const property = properties.find(({ attributes }) => (attributes.key ?? attributes.name) === 'wmsShortName');
  return property?.attributes.value ?? textAt(group, 'shortname');
}

function groupNames(parent: XmlElement | undefined): string[] {
  return all(parent, 'layer-tree-group').flatMap((group) => [
    shortNameOf(group) || (group.attributes.name ?? ''),
    ...groupNames(group),
  ]);
}

/**
 * Layer id -> its name in WMS. A name that also stands for another layer or for a group is left out:
 * asking for it would draw those too, and the user may have no right to see them.
 */
export function wmsNamesOf(root: XmlElement): Map<string, string> {
  const usesIds = projectProperty(root, 'WMSUseLayerIDs')?.text.trim() === 'true';
  const named = all(root, 'projectlayers/maplayer').map((layer): [string, string] => {
    const id = textAt(layer, 'id');
    return [id, usesIds ? id : textAt(layer, 'shortname') || textAt(layer, 'layername')];
  });
  const rootName = projectProperty(root, 'WMSRootName')?.text.trim() || textAt(root, 'title');
  const taken = [rootName, ...groupNames(first(root, 'layer-tree-group')), ...named.map(([, name]) => name)];
  const isUsable = (name: string): boolean =>
    name !== '' && !name.includes(',') && taken.indexOf(name) === taken.lastIndexOf(name);
  return new Map(named.filter(([, name]) => isUsable(name)));
}
