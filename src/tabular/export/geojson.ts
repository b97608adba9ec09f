import { isNumberType, isRegular, type Output, type OutputRow, type OutputType } from './output.ts';

/** A number keeps all its digits, since it is never parsed here. */
function jsonOf(type: OutputType, value: string | null): string {
  if (value === null || !isRegular(type, value)) return JSON.stringify(value);
  if (type === 'boolean' || isNumberType(type)) return value;
  return JSON.stringify(type === 'timestamp' ? value.replace(' ', 'T') : value);
}

/** Each row's geometry is GeoJSON already. */
export async function* geoJsonChunks(output: Output): AsyncGenerator<Buffer> {
  const { columns } = output;
  const names = columns.map(({ header }) => JSON.stringify(header));
  function featureOf(row: OutputRow): string {
    const properties = columns.map(({ type }, at) => `${names[at]}:${jsonOf(type, row[at] ?? null)}`);
    return `{"type":"Feature","properties":{${properties.join(',')}},"geometry":${row[columns.length] ?? 'null'}}`;
  }

  yield Buffer.from(`{"type":"FeatureCollection","name":${JSON.stringify(output.name)},"features":[`);
  let separator = '\n';
  for await (const batch of output.rows()) {
    yield Buffer.from(separator + batch.map(featureOf).join(',\n'));
    separator = ',\n';
  }
  yield Buffer.from('\n]}\n');
}
