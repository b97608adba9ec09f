import { readFileSync, statSync } from 'node:fs';
import { join, resolve, win32 } from 'node:path';
import { phrase } from '../../messages/phrase.ts';
import { fileInside, type LayerFiles } from '../repository-file.ts';
import { decodeText } from '../source-file.ts';
import { type Options, pixels, type StyleReading } from './reading.ts';

const MOST_KILOBYTES = 200;
const EMBEDDED = 'base64:';
/** QGIS names the pictures that come with it by their path in this folder. */
const QGIS_PICTURES = '/usr/share/qgis/svg';
const ROOT_TAG = /<svg\s[^<>]*>/;
/** Such as `param(fill) #000`: a parameter, and its default. */
const PARAMETER = /param\((fill|outline|fill-opacity|outline-opacity|outline-width)\)[^;"'<>]*/g;

function pictureFile(name: string, { repository, folder, watched }: LayerFiles): string | undefined {
  if (!/\.svg$/i.test(name)) return undefined;
  const paths = [resolve(folder, name), join(repository, 'svg', name)];
  for (const path of paths) if (path.startsWith(repository) && !watched.includes(path)) watched.push(path);
  const own = paths.map((path) => fileInside(repository, path)).find(Boolean);
  return own ?? fileInside(QGIS_PICTURES, resolve(QGIS_PICTURES, name));
}

function pictureBytes(name: string, files: LayerFiles): Buffer | undefined {
  const mostBytes = MOST_KILOBYTES * 1024;
  if (name.startsWith(EMBEDDED)) {
    const bytes = Buffer.from(name.slice(EMBEDDED.length), 'base64');
    return bytes.length <= mostBytes ? bytes : undefined;
  }
  const file = pictureFile(name, files);
  try {
    return file && statSync(file).size <= mostBytes ? readFileSync(file) : undefined;
  } catch {
    return undefined;
  }
}

/** The picture's own coordinates, as a `viewBox` gives them. */
function boxOf(rootTag: string): number[] | undefined {
  const attribute = (name: string): string => new RegExp(`\\s${name}\\s*=\\s*["']([^"']*)`).exec(rootTag)?.[1] ?? '';
  const text = attribute('viewBox').trim() || `0 0 ${attribute('width')} ${attribute('height')}`;
  const box = text.split(/[\s,]+/).map((number) => Number.parseFloat(number));
  return box.length === 4 && box.every(Number.isFinite) && box.slice(2).every((side) => side > 0) ? box : undefined;
}

function colourParameters(name: string, text = '0,0,0'): Record<string, string> {
  const [red, green, blue, alpha = 255] = text.split(',').map(Number);
  return { [name]: `rgb(${red},${green},${blue})`, [`${name}-opacity`]: String(alpha / 255) };
}

/** The marker's picture as a `data:` URL, `width` pixels wide and in the marker's colours. */
export function svgPicture(options: Options, width: number, reading: StyleReading): string | undefined {
  const { name = '' } = options;
  const text = decodeText(pictureBytes(name, reading.files) ?? Buffer.alloc(0));
  const [rootTag = ''] = ROOT_TAG.exec(text) ?? [];
  const box = boxOf(rootTag);
  if (!box) {
    // The rest of a path would show the editor's folders to visitors.
    const file = name.startsWith(EMBEDDED) ? 'base64' : win32.basename(name);
    reading.approximate(phrase('drawing.noPicture', { file, kilobytes: MOST_KILOBYTES }));
    return undefined;
  }
  const [, , boxWidth = 1, boxHeight = 1] = box;
  const values: Record<string, string> = {
    ...colourParameters('fill', options.color),
    ...colourParameters('outline', options.outline_color),
    'outline-width': String((pixels(options, 'outline_width', 0) * boxWidth) / width),
  };
  const height = width * (Number(options.fixedAspectRatio) || boxHeight / boxWidth);
  const sizedTag = rootTag
    .replace(/\s(width|height|viewBox|preserveAspectRatio|xmlns)\s*=\s*("[^"]*"|'[^']*')/g, '')
    .replace(
      '<svg',
      `<svg xmlns="http://www.w3.org/2000/svg" width="${Math.ceil(width)}" height="${Math.ceil(height)}" ` +
        `viewBox="${box.join(' ')}" preserveAspectRatio="none"`,
    );
  const picture = text
    .replace(/^<\?xml[^>]*>/, '')
    .replace(ROOT_TAG, () => sizedTag)
    .replace(PARAMETER, (_whole, parameter: string) => values[parameter] ?? '');
  return `data:image/svg+xml;base64,${Buffer.from(picture).toString('base64')}`;
}
