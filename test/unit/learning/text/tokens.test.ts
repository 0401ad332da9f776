import fc from 'fast-check';
import { expect, test } from 'vitest';
import { TermIndex } from '../../../../shared/learning/text/term-index.ts';
import { plain, READ_LENGTH, termsOf, tokensOf } from '../../../../shared/learning/text/tokens.ts';

test.each([
  ['Don’t pay $25,\n\tEVER!', "don't|pay|$|25|,|ever|!"],
  ['ＦＵＬＬ width Cafe\u0301', 'full|width|café'],
  ['Привет, МИР', 'привет|,|мир'],
  ['房间很好。wifi快', '房|间|很|好|。|wifi|快'],
  ['このﾎﾃﾙは良い', 'こ|の|ホテル|は|良|い'],
  ['ไม่ดีเลย', 'ไม่|ดี|เล|ย'],
  ['बहुत अच्छा।', 'बहुत|अच्छा|।'],
  ['خدمة سيئة، جدا', 'خدمة|سيئة|،|جدا'],
  ['정말 좋아요', '정말|좋아요'],
  ['😀😀❤️ok', '😀|😀|❤|ok'],
])('%s is cut into its words', (text, tokens) => {
  expect(tokensOf(plain(text)).join('|')).toBe(tokens);
});

test("letters that Unicode gave a case lately are left alone, as runtimes' tables differ on them", () => {
  // Unicode 14 and 16 added these capitals.
  expect(plain('\u2c2f \ua7cb')).toBe('\u2c2f \ua7cb');
});

test('a text has its words, their pairs, and runs of up to four characters', () => {
  // " ab ": a, b, " a", ab, "b ", " ab", "ab ", " ab ". " c ": c, " c", "c ", " c ".
  expect(termsOf('ab c').length).toBe(2 + 1 + 8 + 4);
  expect(termsOf(' \n ').length).toBe(0);
});

test('of a huge text only the start is read, however many tokens it has', () => {
  const start = [...termsOf('!'.repeat(READ_LENGTH))];
  expect(start.length).toBeGreaterThan(2 * READ_LENGTH);
  expect([...termsOf(`${'!'.repeat(1e6)} end`)]).toEqual(start);
});

test('an index numbers terms as a Map would', () => {
  const terms = fc.array(fc.integer().filter(Boolean), { maxLength: 3000, size: 'max' });
  fc.assert(
    fc.property(terms, (list) => {
      const index = new TermIndex(list);
      const distinct = [...new Set(list)];
      expect([...index.terms()]).toEqual(distinct);
      expect(distinct.map((term) => index.find(term))).toEqual([...distinct.keys()]);
      expect(index.find(12345)).toBe(distinct.indexOf(12345));
    }),
    { seed: 1, numRuns: 15 },
  );
});
