import { zipSync } from 'fflate';

const RELATIONS = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';
const escaped = (text) => text.replace(/[&<\r]/g, (sign) => `&#${sign.charCodeAt(0)};`);

/** Sheet name -> rows. A cell is a text, a number, null, or `[attributes, content]`. Style 1 is a date, 2 is `00000`, and 3 a French phone number. */
export function workbook(sheets, merged = [], { hiddenRows = [], awaitsCalculation = false, stringsXml } = {}) {
  const strings = [];
  const cell = (value, column, row) => {
    const [attributes, content] = Array.isArray(value)
      ? value
      : typeof value === 'string'
        ? ['t="s"', `<v>${strings.push(value) - 1}</v>`]
        : ['', `<v>${value}</v>`];
    return value === null ? '' : `<c r="${String.fromCharCode(65 + column)}${row}" ${attributes}>${content}</c>`;
  };
  const names = Object.keys(sheets);
  const merges = `<mergeCells>${merged.map((area) => `<mergeCell ref="${area}"/>`).join('')}</mergeCells>`;
  const parts = Object.values(sheets).map((rows, at) => [
    `xl/sheet${at}.xml`,
    `<worksheet><sheetData>${rows.map((cells, row) => `<row r="${row + 1}" hidden="${hiddenRows.includes(row + 1)}">${cells.map((value, column) => cell(value, column, row + 1)).join('')}</row>`).join('')}</sheetData>${merges}</worksheet>`,
  ]);
  const relation = (type, target) =>
    `<Relationship Id="${target}" Type="${RELATIONS}/${type}" Target="${target}.xml"/>`;
  const files = {
    ...Object.fromEntries(parts),
    'xl/workbook.xml': `<workbook xmlns:r="${RELATIONS}"><sheets>${names.map((name, at) => `<sheet name="${name}" r:id="sheet${at}"/>`).join('')}</sheets><calcPr fullCalcOnLoad="${awaitsCalculation}"/></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${names.map((_, at) => relation('worksheet', `sheet${at}`)).join('')}${relation('styles', 'styles')}${relation('sharedStrings', 'strings')}</Relationships>`,
    'xl/strings.xml': `<sst>${stringsXml ?? strings.map((text) => `<si><t>${escaped(text)}</t></si>`).join('')}</sst>`,
    'xl/styles.xml':
      '<styleSheet><numFmts><numFmt numFmtId="164" formatCode="00000"/><numFmt numFmtId="165" formatCode="0#&quot; &quot;##&quot; &quot;##\\ ##\\ ##"/></numFmts><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/><xf numFmtId="164"/><xf numFmtId="165"/></cellXfs></styleSheet>',
  };
  return zipSync(Object.fromEntries(Object.entries(files).map(([name, text]) => [name, Buffer.from(text)])));
}
