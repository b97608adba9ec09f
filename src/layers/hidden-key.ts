// A feature's id is its key. Where the editor hides that key, users get it encrypted instead.
import { createCipheriv, createHmac, timingSafeEqual } from 'node:crypto';
import type { Layer } from '../projects/project.ts';
import type { LayerData } from './layer-data.ts';

const PREFIX = 'hidden_';
const BLOCK_BYTES = 16;
const CONCEALED = new RegExp(`^${PREFIX}([\\da-f]{${2 * BLOCK_BYTES}}){2,}$`);

export function hasHiddenKey({ layer, table }: Pick<LayerData, 'layer' | 'table'>): boolean {
  return table.featureKeys.some(({ name }) => layer.protection.hiddenFields.includes(name));
}

function keyedHash({ id, protection }: Layer, purpose: 'signature' | 'cipher', content: Buffer | string = ''): Buffer {
  return createHmac('sha256', protection.secret).update(`${purpose}\0${id}\0`).update(content).digest();
}

function signatureOf(layer: Layer, plain: Buffer): Buffer {
  return keyedHash(layer, 'signature', plain).subarray(0, BLOCK_BYTES);
}

/** In counter mode, the same step encrypts and decrypts. */
function applyCipher(layer: Layer, signature: Buffer, content: Buffer): Buffer {
  return createCipheriv('aes-256-ctr', keyedHash(layer, 'cipher'), signature).update(content);
}

/** The signature is also the cipher's starting value, so that a feature keeps one id as the map is panned. */
export function concealed(layer: Layer, id: string): string {
  // Whole blocks, so that the length does not tell the number of digits.
  const plain = Buffer.alloc((Math.floor(Buffer.byteLength(id) / BLOCK_BYTES) + 1) * BLOCK_BYTES);
  plain.write(id);
  const signature = signatureOf(layer, plain);
  return PREFIX + Buffer.concat([signature, applyCipher(layer, signature, plain)]).toString('hex');
}

/** A feature's id as users may see it. */
export function shownId(data: Pick<LayerData, 'layer' | 'table'>, id: string): string {
  return hasHiddenKey(data) ? concealed(data.layer, id) : id;
}

/** The key behind an id that `shownId` has encrypted for this layer. Undefined for any other text. */
export function revealedId(layer: Layer, id: string): string | undefined {
  if (!CONCEALED.test(id)) return undefined;
  const bytes = Buffer.from(id.slice(PREFIX.length), 'hex');
  const signature = bytes.subarray(0, BLOCK_BYTES);
  const plain = applyCipher(layer, signature, bytes.subarray(BLOCK_BYTES));
  if (!timingSafeEqual(signature, signatureOf(layer, plain))) return undefined;
  return plain.toString('utf8', 0, plain.indexOf(0));
}
