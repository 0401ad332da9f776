import { expect, test } from 'vitest';
import { wordsOf } from '../../../../shared/learning/features/identifiers.ts';
import { wordingOf } from '../../../../shared/learning/text/wording.ts';

test.each([
  ['sentences', 'x', ['My parcel has still not come, sadly', 'see https://a.example/b for what went wrong here']],
  ['sentences', 'x', ['酒店的房间很干净，服务也非常周到', 'อาหารอร่อยมากและพนักงานบริการดีมากเลยค่ะ']],
  ['phrases', 'name', ['Need for Speed: Most Wanted', 'Super Mario Bros. 3', 'Call of Duty']],
  ['phrases', 'job_title', ['Senior Engineer', 'Police Officer']],
  ['names', 'name', ['Allen, Miss. Elisabeth Walton', 'Astor, Mrs. John Jacob (Madeleine Talmadge Force)']],
  ['names', 'Senator', ['Ludwig van Beethoven', "Sinéad O'Connor", 'J. R. Smith']],
  ['names', 'customerName', ['ada lovelace', 'ALAN TURING']],
  ['names', 'review_author', ['Ben Jones', 'Carla Silva']],
  ['names', 'doctor', ['carla silva', 'hugo sato']],
  ['names', 'x', ['山田 太郎', 'محمد علي']],
  ['phrases', 'product_name', ['Garden Hose', 'Steel Kettle']],
  ['phrases', '评论', ['音质太赞啊', '物流更快呀']],
  ['words', 'x', ['王伟', '欧阳娜娜', 'Smith']],
  ['codes', 'x', ['ada@example.com', 'alan.turing@example.org']],
  ['codes', 'x', ['https://example.com/a-long-story', 'www.example.com', '/usr/share/doc']],
  ['codes', 'x', ['123e4567-e89b-12d3-a456-426614174000', 'AB 12345 X', '+44 20 7946 0958']],
  ['codes', 'x', ['KS', 'OH', 'JFK', 'EGLL', 'de']],
  ['codes', 'x', ['Mon Dec 21 06:09:44 UTC 2026']],
])('%s: %s with %j', (wording, heading, values) => {
  expect(wordingOf(wordsOf(heading), values)).toBe(wording);
});
