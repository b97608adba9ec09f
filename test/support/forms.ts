// Writes a layer's form as QGIS does.
const escaped = (text) => String(text).replace(/[&<>"]/g, (sign) => `&#${sign.charCodeAt(0)};`);

export function option(name, value) {
  const named = name === undefined ? '' : ` name="${escaped(name)}"`;
  if (Array.isArray(value))
    return `<Option${named} type="List">${value.map((item) => option(undefined, item)).join('')}</Option>`;
  if (typeof value !== 'object') return `<Option${named} type="QString" value="${escaped(value)}"/>`;
  return `<Option${named} type="Map">${Object.entries(value)
    .map((entry) => option(...entry))
    .join('')}</Option>`;
}

function constraint(name, { notNull, unique, constraint: expression, soft }) {
  const bits = (notNull ? 1 : 0) + (unique ? 2 : 0) + (expression ? 4 : 0);
  const strength = soft ? 2 : 1;
  const strengths = `notnull_strength="${strength}" unique_strength="${strength}" exp_strength="${strength}"`;
  return `<constraint field="${name}" constraints="${bits}" ${strengths}/>`;
}

/** Field -> any of alias, widget, config, readOnly, notNull, unique, constraint, description, soft, default, onUpdate. */
export function formXml(fields) {
  const each = (tag, write) =>
    `<${tag}>${Object.entries(fields)
      .map(([name, field]) => write(name, field))
      .join('')}</${tag}>`;
  return [
    each(
      'fieldConfiguration',
      (name, { widget = '', config = {} }) =>
        `<field name="${name}"><editWidget type="${widget}"><config>${option(undefined, config)}</config></editWidget></field>`,
    ),
    each('aliases', (name, { alias = '' }) => `<alias field="${name}" name="${escaped(alias)}"/>`),
    each(
      'defaults',
      (name, { default: expression = '', onUpdate }) =>
        `<default field="${name}" expression="${escaped(expression)}" applyOnUpdate="${onUpdate ? 1 : 0}"/>`,
    ),
    each('constraints', constraint),
    each(
      'constraintExpressions',
      (name, { constraint: expression = '', description = '' }) =>
        `<constraint field="${name}" exp="${escaped(expression)}" desc="${escaped(description)}"/>`,
    ),
    each('editable', (name, { readOnly }) => `<field name="${name}" editable="${readOnly ? 0 : 1}"/>`),
  ].join('');
}

/** Each relation is [id, child layer, child field, parent layer, parent field]. */
export function relationsXml(...relations) {
  const elements = relations.map(
    ([id, child, childField, parent, parentField]) =>
      `<relation id="${id}" name="${id}" referencingLayer="${child}" referencedLayer="${parent}">
         <fieldRef referencingField="${childField}" referencedField="${parentField}"/></relation>`,
  );
  return `<relations>${elements.join('')}</relations>`;
}
