// The two ways in which a project stores settings.

import { all, first, type XmlElement } from '../../common/xml.ts';

/** The `<Option>` of this name in a map of options. */
export function optionIn(map: XmlElement | undefined, name: string): XmlElement | undefined {
  return all(map, 'Option').find(({ attributes }) => attributes.name === name);
}

/** Undefined when it is empty. */
export function optionText(map: XmlElement | undefined, name: string): string | undefined {
  return optionIn(map, name)?.attributes.value || undefined;
}

/** A custom property of a layer or a group, as one text or a list. Before QGIS 3.20 it is a `<property>`. */
export function customProperty(owner: XmlElement, name: string): string[] {
  const option = optionIn(first(owner, 'customproperties/Option'), name);
  const stored = option ?? all(owner, 'customproperties/property').find(({ attributes }) => attributes.key === name);
  if (!stored) return [];
  if (stored.attributes.value !== undefined) return [stored.attributes.value];
  return stored.children.map(({ attributes, text }) => attributes.value ?? text);
}

/** A property of the project, at a path such as `Measure/Ellipsoid`. QGIS 4 names it by an attribute, not its tag. */
export function projectProperty(root: XmlElement, path: string): XmlElement | undefined {
  let found = all(root, 'properties');
  for (const name of path.split('/')) {
    found = found.flatMap(({ children }) => children).filter((child) => (child.attributes.name ?? child.name) === name);
  }
  return found[0];
}
