import { describe, expect, test } from 'vitest';
import { lines, shapeOf } from '../../../../support/shape.ts';

const NAMES = 'Ann Bob Cy Di Ed Flo Gus Hal Ida Jo Kit Lou'.split(' ');
const pick = (words, i) => words.split(' ')[i % words.split(' ').length];
const numbers = (width) => (i) => Array.from({ length: width }, (_, j) => 11 + ((i * 7 + j * 13 + i * j) % 50));
const figures = (width) => lines(12, (i) => `${NAMES[i]},${numbers(width)(i)}`);
const STAFF = lines(
  12,
  (i) => `${NAMES[i]},${pick('red blue', i)},${pick('Oslo Lima Rome', i)},${pick('cook cook clerk', i)}`,
);
const STRANGERS = lines(12, (i) => `${NAMES[i]},${NAMES[i]}son,${NAMES[i]}ville,${NAMES[i]}ist`);
const ANSWERS = lines(12, (i) => `${900 + i},2024-01-${10 + i},${pick('Good Poor', i)},${pick('Tea Milk Soda', i)}`);
const IMPORT = (ids) => ids.map((id) => `"{""ImportId"":""${id}""}"`).join(',');

describe('twelve rows and their names are found, without a warning, under', () => {
  test.each([
    [
      'SurveyMonkey, with one column to a question',
      `Id,Start,Was it good?,Drink\n,,Response,Open-Ended Response\n${ANSWERS}`,
      'Id|Start|Was it good?|Drink',
    ],
    [
      'SurveyMonkey in Spanish',
      `Id,Inicio,Nota,Bebida\n,,Respuesta,Respuesta abierta\n${ANSWERS}`,
      'Id|Inicio|Nota|Bebida',
    ],
    [
      'SurveyMonkey, with a grid alone',
      `Id,Start,Rate it,\n,,Room,Bar\n${ANSWERS}`,
      'Id|Start|Rate it Room|Rate it Bar',
    ],
    [
      'SurveyMonkey, with choices that are numbers, and one that nobody ticked',
      `Id,Floors,,,Why?\n,1,2,Other (please specify),Open-Ended Response\n${lines(12, (i) => `${900 + i},${i % 2 ? '1,' : ',2'},,as ${NAMES[i]} said`)}`,
      'Id|Floors 1|Floors 2|Floors Other (please specify)|Why?',
    ],
    [
      'choices without a word from the survey tool',
      `Id,Start,Pets,\n,,Cat,Dog\n${lines(12, (i) => `${900 + i},2024-01-${10 + i},${pick('Cat, ,Dog Cat,Dog', i)}`)}`,
      'Id|Start|Pets Cat|Pets Dog',
    ],
    [
      'Qualtrics',
      `Id,StartDate,Q1,Q2\nResponse ID,Start Date,Rating,Drink\n${IMPORT(['id', 'startDate', 'QID1', 'QID2'])}\n${ANSWERS}`,
      'Id|StartDate|Q1|Q2',
    ],
    [
      'Qualtrics, over words alone',
      `Q1,Q2,Q3,Q4\nName,Team,Where do you work?,Role\n${IMPORT(['a', 'b', 'c', 'd'])}\n${STAFF}`,
      'Q1|Q2|Q3|Q4',
    ],
    [
      'three levels with three columns to a group',
      `Ward,Day,,,,,\n,Nurses,,,Porters,,\n,a,b,c,a,b,c\n${figures(6)}`,
      'Ward|Day Nurses a|Day Nurses b|Day Nurses c|Day Porters a|Day Porters b|Day Porters c',
    ],
    [
      'four levels',
      `,N,,,,S,\n,Day,,Night,,Day,\n,Cook,,Cook,,Cook,\nWard,a,b,a,b,a,b\n${figures(6)}`,
      'Ward|N Day Cook a|N Day Cook b|N Night Cook a|N Night Cook b|S Day Cook a|S Day Cook b',
    ],
    [
      'three levels of uneven depth',
      `Ward,Own,,,Hired,,Beds\n,Nurses,,Other,Nurses,,\n,a,b,,a,b,\n${figures(6)}`,
      'Ward|Own Nurses a|Own Nurses b|Own Other|Hired Nurses a|Hired Nurses b|Beds',
    ],
    [
      'a centred title and two levels',
      `,,Staff,,\nWard,Own,,Hired,\n,a,b,a,b\n${figures(4)}`,
      'Ward|Own a|Own b|Hired a|Hired b',
    ],
    [
      'three levels of pandas',
      `,x,x,y,y\n,p,p,p,p\n,lo,hi,lo,hi\nwho,,,,\n${figures(4)}`,
      'who|x p lo|x p hi|y p lo|y p hi',
    ],
    [
      'named levels of pandas',
      `year,2020,2020,2021,2021\nsex,f,m,f,m\nwho,,,,\n${figures(4)}`,
      'who|2020 f|2020 m|2021 f|2021 m',
    ],
    [
      'pandas, with an index of two columns',
      `,,x,x\n,,lo,hi\nteam,who,,\n${lines(12, (i) => `${pick('red blue', i)},${NAMES[i]},${numbers(2)(i)}`)}`,
      'team|who|x lo|x hi',
    ],
    ['years over groups', `Land,2020,,2021,\n,f,m,f,m\n${figures(4)}`, 'Land|2020 f|2020 m|2021 f|2021 m'],
    [
      'groups over years',
      `Land,In,,Out,\n,2020,2021,2020,2021\n${figures(4)}`,
      'Land|In 2020|In 2021|Out 2020|Out 2021',
    ],
    ['a group over numbered trials', `Who,Trial,,\n,1,2,3\n${figures(3)}`, 'Who|Trial 1|Trial 2|Trial 3'],
    ['one name merged downwards', `Who,Marks,,,\n,a,b,c,d\n${figures(4)}`, 'Who|Marks a|Marks b|Marks c|Marks d'],
    ['most names merged downwards', `Who,p,q,r,Marks,\n,,,,a,b\n${figures(5)}`, 'Who|p|q|r|Marks a|Marks b'],
    ['merged names written twice', `Who,p,In,In,Out\nWho,p,a,b,a\n${figures(4)}`, 'Who|p|In a|In b|Out a'],
    ['two levels over words alone', `Who,Team,Job,\n,,City,Role\n${STAFF}`, 'Who|Team|Job City|Job Role'],
    [
      'two lines of titles in cells',
      `Staff,Spring,Draft,\nBy,HR,Oslo office,\nwho,team,city,role\n${STAFF}`,
      'who|team|city|role',
    ],
    ['a title in cells that is not padded', `Staff,Spring,Draft\nwho,team,city,role\n${STAFF}`, 'who|team|city|role'],
    [
      'a title in cells with a gap and a date',
      `Staff,,Printed,2024-05-01\nwho,team,city,role\n${STAFF}`,
      'who|team|city|role',
    ],
    [
      'a title in cells, over names in another case',
      `Staff,Spring,Draft,\nwho,family,city,role\n${STRANGERS}`,
      'who|family|city|role',
    ],
    [
      'a name that is also a value, over two columns',
      `who,red\n${lines(12, (i) => `${NAMES[i]},${pick('red blue', i)}`)}`,
      'who|red',
    ],
    ['a title over one column of words', `Our staff\n\nwho\n${NAMES.join('\n')}\n`, 'who'],
    [
      'named levels of pandas, merged',
      `year,2020,,2021,\nsex,f,m,f,m\nwho,,,,\n${figures(4)}`,
      'who|2020 f|2020 m|2021 f|2021 m',
    ],
    ['a plain header of words', `who,team,city,role\n${STAFF}`, 'who|team|city|role'],
    ['a plain header over words that never repeat', `who,family,city,role\n${STRANGERS}`, 'who|family|city|role'],
    ['a header whose last name is blank', `who,team,city,\n${STAFF}`, 'who|team|city|column_4'],
    ['a header with a name twice', `who,team,team,role\n${STAFF}`, 'who|team|team_2|role'],
    ['a name that is also a value', `who,red,city,role\n${STAFF}`, 'who|red|city|role'],
    [
      'a long name over long answers',
      `label,What the guest wrote to us\n${lines(12, (i) => `${pick('ok bad', i)},I met ${NAMES[i]} at the desk today`)}`,
      'label|What the guest wrote to us',
    ],
    ['the positions of pandas', `0,1,2\n${lines(12, numbers(3))}`, '0|1|2'],
    ['the positions of pandas, over an id from 1', `0,1,2\n${lines(12, (i) => `${i + 1},${i}.25,1.${i}5`)}`, '0|1|2'],
    [
      'years, over amounts of their size',
      `Land,2019,2020\n${lines(12, (i) => `${NAMES[i]},${500 + i * 410},${6000 - i * 430}`)}`,
      'Land|2019|2020',
    ],
  ])('%s', (_, text, names) => {
    expect(shapeOf(text)).toMatchObject({ names: names.split('|'), kept: 12, rejected: [], codes: [] });
  });
});

describe('the first row is kept as data, without a warning,', () => {
  test.each([
    ['with text before its label', lines(12, (i) => `call ${NAMES[i]} now\t${pick('ham spam ham', i)}`)],
    ['with sorted labels', lines(12, (i) => `${i < 6 ? 'pos' : 'neg'}\t${NAMES[i]} was here\t${NAMES[i]}ville`)],
    ['when whole rows repeat', lines(12, (i) => (i < 4 ? 'Chad,Africa' : 'Peru,America'))],
    ['with a year beside a category', lines(12, (i) => `${pick('red blue', i)},${i ? 300 + i * 410 : 1999}`)],
    ['when it is as sparse as a title', lines(12, (i) => `${i}.5,${i < 2 ? '' : i * 3}`)],
    ['with a missing id', `Id,Start,Rating,Drink\n${ANSWERS.replace('900', '')}`],
  ])('%s', (_, text) => {
    expect(shapeOf(text)).toMatchObject({ kept: 12, rejected: [], codes: [] });
  });
});

describe('a doubt names its line, and the key that it offers settles it', () => {
  const reviews = lines(12, (i) => `${NAMES[i]}\tWe stayed with ${NAMES[i]} for a week.`);
  const amounts = (first) =>
    `${first}\n${lines(11, (i) => `${500 + i * i * 41},${6000 - i * i * 43},${900 + ((i * 770) % 3000)}`)}`;
  test.each([
    ['sentences beside names', reviews, 11, /Line 1 .*read.header to true or false/, { header: false }, 12],
    [
      'positions that a column counts on from',
      `0,1,2\n${lines(11, (i) => `${i + 1},${9 + i},${10 + i * 2 - (i % 2)}`)}`,
      11,
      /Line 1 .*read.header/,
      { header: false },
      12,
    ],
    [
      'amounts that look like years out of order',
      amounts('2010,1950,2001'),
      12,
      /Line 1 .*as data/,
      { header: true },
      11,
    ],
    [
      'amounts that look like uneven years',
      amounts('1913,1987,2044'),
      11,
      /Line 1 .*as the header/,
      { header: false },
      12,
    ],
    [
      'a title over words that never repeat',
      `Staff,Spring,Draft,\nWho,Family,City,Role\n${STRANGERS}`,
      13,
      /Line 2 .*read.skip to 1\./,
      { skip: 1 },
      12,
    ],
    [
      'a title in every cell',
      `Staff,Spring,Draft,HR\nwho,team,city,role\n${STAFF}`,
      13,
      /Line 2 .*read.skip to 1\./,
      { skip: 1 },
      12,
    ],
    [
      'questions under short names',
      `Q1,Q2,Q3,Q4\nWho are you?,Which team?,City,Role\n${STAFF}`,
      12,
      /Line 2 .*read.header to 1/,
      { header: 1 },
      13,
    ],
    [
      'labels of an unknown survey tool',
      `Id,Start,Q1,Q2\n,,Rating,Choice\n${ANSWERS}`,
      12,
      /Line 2 .*read.header to 1/,
      { header: 1 },
      13,
    ],
  ])('%s', (_, text, kept, message, read, settled) => {
    expect(shapeOf(text)).toMatchObject({ kept, codes: ['unsure-header'], message: expect.stringMatching(message) });
    expect(shapeOf(text, read)).toMatchObject({ kept: settled, codes: [] });
  });
});

test('read.header counts from a row of groups that is as sparse as a title', () => {
  const found = shapeOf(`Who,Marks,,,\n,a,b,c,d\n${figures(4)}`, { header: 2 });
  expect(found).toMatchObject({ names: ['Who', 'Marks a', 'Marks b', 'Marks c', 'Marks d'], kept: 12 });
});

test('a row of units that are all blank or a dash is skipped, unless dashes mark missing values', () => {
  const rows = lines(8, (i) => `${'abcdefgh'[i]},${i * 7},${i}.5`);
  expect(shapeOf(`name,count,size\n,-,\n${rows}`).kept).toBe(8);
  expect(shapeOf(`name,count,size\n,-,\n${rows}i,-,2.5\n`).kept).toBe(10);
});
