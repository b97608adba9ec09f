import fc from 'fast-check';
import { expect, test } from 'vitest';
import { localName } from '../../src/common/xml.ts';
import { PlainXml } from '../../src/tabular/plain-xml.ts';
import { scanXml, strictParser } from '../../src/tabular/xml-scan.ts';

const LIMITS = { nesting: 64, cell_bytes: 2 ** 20 };

const mostly = (usual, odd) =>
  fc.oneof({ weight: 12, arbitrary: fc.constantFrom(...usual) }, { weight: 1, arbitrary: fc.constantFrom(...odd) });
const text = mostly(
  ['', '', '12.5', 'é 😀', ' a > b ', '&lt;&amp;amp;&#10;', '"'],
  ['&nbsp;', '&#x41;', '& ', '<!-- <c> -->', '<![CDATA[<&]]>', '<', '</c>', '<?pi a?>'],
);
const attributes = mostly(
  ['', ' ', ' r="A1"', ' r="B2" t="s"', ' x:y="a=b /" z=""'],
  [" r='A1'", ' r="a>b"', ' r="&amp;"', ' r="1" r="2"', '\n r = "1"', ' r', ' r=1', ' constructor="x"'],
);
const { element } = fc.letrec((tie) => ({
  element: fc
    .tuple(fc.constantFrom('c', 'v', 'x:row'), attributes, fc.option(tie('content'), { nil: undefined, maxDepth: 3 }))
    .map(([name, rest, content]) =>
      content === undefined ? `<${name}${rest}/>` : `<${name}${rest}>${content}</${name}>`,
    ),
  content: fc.array(fc.oneof(text, tie('element')), { maxLength: 4 }).map((parts) => parts.join('')),
}));
const document = fc.tuple(
  mostly(['', '<?xml version="1.0"?>\n'], [' ', 'x']),
  element,
  mostly(['', '\n'], ['<c/>', 'x']),
);

/** Neighbouring texts are one, and a text outside the root is none. */
function recorder(nameOf) {
  const events = [];
  let depth = 0;
  const handlers = {
    open(name, given) {
      depth++;
      events.push(['open', nameOf(name), { ...given }]);
    },
    text(more) {
      if (depth === 0) return;
      if (events.at(-1)[0] === 'text') events.at(-1)[1] += more;
      else events.push(['text', more]);
    },
    close(name) {
      depth--;
      events.push(['close', nameOf(name)]);
    },
  };
  return { events, handlers };
}

async function eventsOf(nameOf, read) {
  const { events, handlers } = recorder(nameOf);
  try {
    await read(handlers);
    return events;
  } catch {
    return 'refused';
  }
}

test('the fast path reads any XML, in any pieces, just as sax does', async () => {
  const property = fc.asyncProperty(document, fc.integer({ min: 1, max: 60 }), fc.nat(9), async (parts, size, cut) => {
    const whole = parts.join('');
    const xml = cut === 0 ? whole.slice(0, -3) : whole;
    async function* pieces() {
      for (let at = 0; at < xml.length; at += size) yield xml.slice(at, at + size);
    }
    const bySax = await eventsOf(localName, (handlers) => strictParser(handlers).write(xml).close());
    const scanned = await eventsOf(String, async (handlers) => {
      for await (const _ of scanXml(pieces(), handlers, LIMITS));
    });
    expect(scanned).toEqual(bySax);
  });
  await fc.assert(property, { seed: 18, numRuns: 2000 });
});

test('the fast path takes all the rows of a sheet as spreadsheets write it', () => {
  const plain = new PlainXml(recorder(String).handlers);
  const sheet =
    '<?xml version="1.0"?>\n<worksheet xmlns="urn:x"><row r="1"><c r="A1" t="s"><v>0</v></c><c r="B1"/></row>';
  expect([plain.write(sheet), plain.rest, plain.openNames]).toEqual([true, '', ['worksheet']]);
});
