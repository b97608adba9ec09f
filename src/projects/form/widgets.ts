import { all, first, type XmlElement } from '../../common/xml.ts';
import type { ValueMapEntry, Widget } from './form.ts';
import { optionIn, optionText } from './options.ts';

const NULL_KEY = '{2839923C-8B7D-419E-B84B-CA2FE9B80EC7}';
/** QGIS fills in these when the editor sets no bound, besides the limits of `int8` and of floats. */
const LIMITS_OF_INT4 = [-(2 ** 31), -(2 ** 31) + 1, 2 ** 31 - 1];

/** A list of maps with one entry each, or in older projects one map. */
function valueMapEntries(config: XmlElement | undefined): ValueMapEntry[] {
  const map = optionIn(config, 'map');
  const options = all(map, map?.attributes.type === 'List' ? 'Option/Option' : 'Option');
  return options.map(({ attributes: { name = '', value = '' } }) => ({
    label: name,
    key: value === NULL_KEY ? null : value,
  }));
}

function bound(config: XmlElement | undefined, name: string): number | undefined {
  const value = Number(optionText(config, name));
  return Math.abs(value) < 9e18 && !LIMITS_OF_INT4.includes(value) ? value : undefined;
}

export function readWidget(element: XmlElement | undefined): Widget {
  const type = element?.attributes.type ?? '';
  const config = first(element, 'config/Option');
  const text = (name: string): string | undefined => optionText(config, name);
  const filter = text('FilterExpression')?.trim() || undefined;
  switch (type) {
    case 'ValueMap':
      return { kind: 'valueMap', entries: valueMapEntries(config) };
    case 'ValueRelation':
      return {
        kind: 'valueRelation',
        layerId: text('Layer') ?? '',
        layerName: text('LayerName') ?? '',
        keyField: text('Key') ?? '',
        labelField: text('Value') ?? '',
        filter,
        allowsSeveral: ['true', '1'].includes(text('AllowMulti') ?? ''),
      };
    case 'RelationReference':
      return { kind: 'relationReference', relationId: text('Relation') ?? '', filter };
    case 'Range':
      return { kind: 'range', min: bound(config, 'Min'), max: bound(config, 'Max') };
    case 'CheckBox':
      return { kind: 'checkBox', checked: text('CheckedState'), unchecked: text('UncheckedState') };
    case 'DateTime':
      return { kind: 'dateTime', fieldFormat: text('field_format'), displayFormat: text('display_format') };
    case 'Hidden':
      return { kind: 'hidden' };
    case 'UuidGenerator':
      return { kind: 'uuid' };
    default:
      return { kind: 'other', type };
  }
}
