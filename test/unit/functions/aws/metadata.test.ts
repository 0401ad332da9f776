import { expect, test } from 'vitest';
import { decodeMetadata, encodeMetadata } from '../../../../functions/aws/metadata.ts';

test.each([
  ['species', 'species'],
  ['fat %', 'fat %'],
  ['growth%20', 'growth%20'],
  ['=?UTF-8?B?ZXNww6hjZQ==?=', 'espèce'],
  ['=?utf-8?q?esp=C3=A8ce_rare?=', 'espèce rare'],
  ['=?UTF-8?Q?esp=C3?= =?UTF-8?Q?=A8ce?=', 'espèce'],
  ['esp%C3%A8ce%20rare', 'espèce rare'],
  ['espÃ¨ce', 'espèce'],
  ['espèce', 'espèce'],
  // The S3 user guide's example of what a raw UTF-8 header comes back as.
  ['=?UTF-8?B?w4PChE3Dg8KEWsODwpXDg8KRIFMz?=', 'ÄMÄZÕÑ S3'],
])('the header %j means %j', (header, text) => {
  expect(decodeMetadata(header)).toBe(text);
});

test.each(['price', 'größe %', '价格', ' padded ', 'two  spaces', 'line\nbreak', '=?UTF-8?B?eA==?='])(
  '%j travels as plain ASCII and comes back the same',
  (text) => {
    const header = encodeMetadata(text);
    expect(header).toMatch(/^[!-~]+$/);
    expect(decodeMetadata(header)).toBe(text);
  },
);
