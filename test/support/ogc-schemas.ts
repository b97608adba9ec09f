import { readdirSync, readFileSync } from 'node:fs';
import { basename } from 'node:path';
import Ajv from 'ajv';
import { validateXML } from 'xmllint-wasm';
import { parse } from 'yaml';
import { sharedPath } from './needs.ts';

function filesIn(folder, extension) {
  const names = readdirSync(sharedPath('ogc-schemas', folder), { recursive: true }).filter((name) =>
    name.endsWith(extension),
  );
  return names.map((name) => ({
    fileName: basename(name),
    contents: readFileSync(sharedPath('ogc-schemas', folder, name), 'utf8'),
  }));
}

/** The errors of a document under the WPS and OWS schemas. */
export async function xmlErrors(xml) {
  const schemas = filesIn('xsd', '.xsd').map(({ fileName, contents }) => ({
    fileName,
    contents: contents.replace(/schemaLocation="[^"]*\/([^"/]+)"/g, 'schemaLocation="$1"'),
  }));
  const isMain = ({ fileName }) => fileName === 'wpsAll.xsd';
  const { errors } = await validateXML({
    xml,
    schema: schemas.filter(isMain),
    preload: schemas.filter((schema) => !isMain(schema)),
  });
  return errors.map(({ message }) => message).filter((message) => !/Skipping import/.test(message));
}

let ajv;

/** The errors of a value under one of the schemas of OGC API - Processes. */
export function jsonErrors(name, value) {
  if (!ajv) {
    ajv = new Ajv({ strict: false, validateSchema: false, validateFormats: false });
    for (const { fileName, contents } of filesIn('ogcapi-processes-1.0', '.yaml')) {
      // As published, every plain string matches two branches of this one.
      const text = fileName === 'inputValueNoObject.yaml' ? contents.replace('oneOf', 'anyOf') : contents;
      ajv.addSchema(parse(text.replace(/^ *exclusiveMinimum: true\r?\n/m, '')), fileName);
    }
  }
  return ajv.validate(`${name}.yaml`, value) ? [] : ajv.errors;
}
