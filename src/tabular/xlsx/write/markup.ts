// The cells of a sheet, and their styles.

export const XML_START = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';
export const MAIN_NAMESPACE = 'http://schemas.openxmlformats.org/spreadsheetml/2006/main';

/** Places in `cellXfs` below. */
export const STYLE = { general: 0, text: 1, date: 2, timestamp: 3, integer: 4, header: 5, wrapped: 6, faint: 7 };

export const STYLES_XML = `${XML_START}<styleSheet xmlns="${MAIN_NAMESPACE}">
<numFmts count="2">
<numFmt numFmtId="164" formatCode="yyyy\\-mm\\-dd"/>
<numFmt numFmtId="165" formatCode="yyyy\\-mm\\-dd\\ hh:mm:ss"/>
</numFmts>
<fonts count="3">
<font><sz val="11"/><name val="Calibri"/></font>
<font><b/><sz val="11"/><name val="Calibri"/></font>
<font><sz val="11"/><color rgb="FF707070"/><name val="Calibri"/></font>
</fonts>
<fills count="3">
<fill><patternFill patternType="none"/></fill>
<fill><patternFill patternType="gray125"/></fill>
<fill><patternFill patternType="solid"><fgColor rgb="FFE3EAF2"/></patternFill></fill>
</fills>
<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>
<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>
<cellXfs count="8">
<xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0"/>
<xf numFmtId="49" fontId="0" fillId="0" borderId="0" xfId="0" applyNumberFormat="1"/>
<xf numFmtId="164" fontId="0" fillId="0" borderId="0" xfId="0" applyNumberFormat="1"/>
<xf numFmtId="165" fontId="0" fillId="0" borderId="0" xfId="0" applyNumberFormat="1"/>
<xf numFmtId="1" fontId="0" fillId="0" borderId="0" xfId="0" applyNumberFormat="1"/>
<xf numFmtId="49" fontId="1" fillId="2" borderId="0" xfId="0" applyNumberFormat="1" applyFont="1" applyFill="1"/>
<xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0" applyAlignment="1"><alignment vertical="top" wrapText="1"/></xf>
<xf numFmtId="49" fontId="2" fillId="0" borderId="0" xfId="0" applyNumberFormat="1" applyFont="1"/>
</cellXfs>
<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles>
</styleSheet>`;

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };
/** Markup, what XML cannot hold or would change, and what looks like a workbook's own escape. */
const UNSAFE = /[&<>"\ufffe\uffff]|[^\t\n -\uffff]|_(?=[xX][\da-fA-F]{4})/g;

export function escaped(text: string): string {
  const codeOf = (sign: string): string => sign.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0');
  return text.replace(UNSAFE, (sign) => ENTITIES[sign] ?? `_x${codeOf(sign)}_`);
}

/** `A` for 0. */
export function columnLetters(index: number): string {
  const letter = String.fromCharCode(65 + (index % 26));
  return index < 26 ? letter : columnLetters(Math.floor(index / 26) - 1) + letter;
}

/** Such a cell is never a formula, whatever it starts with. */
export function textCell(reference: string, text: string, style = STYLE.text): string {
  const space = /^\s|\s$|\s\s|[\t\n]/.test(text) ? ' xml:space="preserve"' : '';
  return `<c r="${reference}" s="${style}" t="inlineStr"><is><t${space}>${escaped(text)}</t></is></c>`;
}

export function numberCell(reference: string, number: string | number, style: number): string {
  return `<c r="${reference}" s="${style}"><v>${number}</v></c>`;
}

export function booleanCell(reference: string, isTrue: boolean): string {
  return `<c r="${reference}" t="b"><v>${Number(isTrue)}</v></c>`;
}

export function textRow(line: number, texts: readonly (string | undefined)[], style: number): string {
  const cells = texts.map((text, at) => (text ? textCell(`${columnLetters(at)}${line}`, text, style) : ''));
  return `<row r="${line}">${cells.join('')}</row>`;
}

export function columnsXml(columns: readonly { width: number; style: number }[]): string {
  const elements = columns.map(
    ({ width, style }, at) =>
      `<col min="${at + 1}" max="${at + 1}" width="${width}" style="${style}" customWidth="1"/>`,
  );
  return `<cols>${elements.join('')}</cols>`;
}
