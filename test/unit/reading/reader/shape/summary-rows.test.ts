import { describe, expect, test } from 'vitest';
import { lines, shapeOf } from '../../../../support/shape.ts';

// By hand: visits sum to 400 with squared deviations of 4,200; sales sum to 44 with 138. The medians are 45 and 4.5.
const ROWS = 'a,20,1\nb,40,4\nc,40,3\nd,30,2\ne,50,5\nf,50,6\ng,70,8\nh,100,15\n';
const HEADER = 'page,visits,sales\n';
const RATED = ROWS.replace(/,(\d+)\n/g, (_, sales) => `,${sales},${30 + +sales}.5%,00:01:${10 + +sales}\n`);
const RATES = 'page,visits,sales,bounce,time\n';

const between = (header, over, rows, under) => `${header}${[...over, rows.trimEnd(), ...under].join('\n')}\n`;

describe('rejected, with eight rows kept:', () => {
  test.each([
    ['an average alone', ['Average,50,5.5']],
    ['an average before the total', ['Avg.,50,5.5', 'Total,400,44']],
    ['a run without a total', ['Mean,50,5.5', 'Median,45,4.5', 'Min,20,1', 'Max,100,15', 'Count,8,8']],
    ['both standard deviations', ['Std. dev.,25.1,4.44', 'STDEV.P,23.45,4.15']],
    ['what pandas describes', ['count,8,8', 'mean,50,5.5', 'min,20,1', '25%,37.5,2.75', '50%,45,4.5', '75%,55,6.5']],
    ['the least and the most', ['Min,20,1', 'Max,100,15']],
    ['German', ['Summe,400,44', 'Mittelwert,50,"5,5"', 'Anzahl,8,8']],
    ['French', ['Moyenne :,50,5.5', 'Médiane,45,4.5', 'Écart-type,25.07,4.44']],
    ['Spanish', ['Promedio,50,5.5', 'Máximo,100,15']],
    ['Russian and Japanese', ['Среднее,50,5.5', '最大値,100,15']],
    ['a longer label', ['Site average,50,5.5']],
    ['an average of one column', ['Average,,5.5']],
    ['sums and averages without labels', [',400,44', ',50,5.5']],
    ['a sum of rounded terms', [',401,44']],
    ['a dash for a label', ['-,400,44']],
  ])('%s', (_, summaries) => {
    const expected = { kept: 8, rejected: summaries, codes: [] };
    expect(shapeOf(between(HEADER, [], ROWS, summaries))).toMatchObject(expected);
    expect(shapeOf(between(HEADER, summaries, ROWS, []))).toMatchObject(expected);
  });

  test.each([',400,44,37.9%,00:01:17', ',400,5.5,37.9%,00:01:17', 'Total,400,5.5,37.9%,00:01:17'])('%s', (total) => {
    const expected = { kept: 8, rejected: [total], codes: [] };
    expect(shapeOf(between(RATES, [], RATED, [total]))).toMatchObject(expected);
    expect(shapeOf(between(RATES, [total], RATED, []))).toMatchObject(expected);
  });

  test.each([
    [['Average,32.5,2.5'], ['Average,67.5,8.5']],
    [[',130,10'], [',270,34', ',400,44']],
  ])('%s under each section', (first, second) => {
    const text = between(HEADER, [], ROWS.replace('e,', `${first}\ne,`), second);
    expect(shapeOf(text)).toMatchObject({ kept: 8, rejected: [...first, ...second], codes: [] });
  });

  test('an average between a blank row and a footnote', () => {
    const under = ['Average,50,5.5', 'All figures are for May,,'];
    expect(shapeOf(between(HEADER, [], ROWS, [',,', ...under]))).toMatchObject({ kept: 8, rejected: under });
  });
});

describe('kept, without a warning:', () => {
  test.each([
    ['a person called Max', `${ROWS}Max,60,7\n`],
    ['Max, who ties one record', `${ROWS}Max,100,7\n`],
    ['Max, who comes first', `Max,120,17\n${ROWS}`],
    ['Min and Max', `${ROWS}Min,35,2\nMax,60,7\n`],
    ['a grade', `${ROWS}Average,45,9\n`],
    ['a grade in the middle of its scale', 'Excellent,5,\nGood,4,\nPoor,2,\nBad,1,\nAverage,3,\n'],
    ['a named row that equals the sums', `${ROWS}i,400,44\n`],
    ['a row that lacks its label', `${ROWS},60,7\n`],
    ['a row that lacks its label, with one sum by chance', 'a,1,70\nb,2,30\nc,4,90\n,7,50\n'],
  ])('%s', (_, rows) => {
    expect(shapeOf(HEADER + rows)).toMatchObject({ rejected: [], codes: [] });
  });

  test('Max, just above a total that counts him', () => {
    expect(shapeOf(`${HEADER}${ROWS}Max,60,7\nTotal,460,51\n`)).toMatchObject({
      rejected: ['Total,460,51'],
      codes: [],
    });
  });
});

describe('a doubt names its line, and read.totals settles it either way', () => {
  test.each([
    ['an average that does not fit, under the total', `${ROWS}Total,400,44\nAverage,61,7\n`, 11],
    ['an average that does not fit, over the total', `${ROWS}Average,61,7\nTotal,400,44\n`, 10],
    ['a total that does not fit, over the average', `${ROWS}Total,900,70\nAverage,50,5.5\n`, 10],
    ['the total of more rows than were exported', `${ROWS},950,120\n`, 10],
    ['Max, who ties the only record', `${ROWS}Max,100,\n`, 10],
  ])('%s', (_, rows, line) => {
    const text = HEADER + rows;
    const message = expect.stringMatching(new RegExp(`^Line ${line} .*read.totals`));
    expect(shapeOf(text)).toMatchObject({ kept: 9, codes: ['possible-total'], message });
    expect(shapeOf(text, { totals: 'reject' })).toMatchObject({ kept: 8, codes: [] });
    expect(shapeOf(text, { totals: 'keep' })).toMatchObject({ rejected: [], codes: [] });
  });
});

describe('in a file that is seen at its ends only', () => {
  // 40 rounds of 10 to 19 sum to 5,800, and 200 of 1 and 2 to 600.
  const rows = lines(400, (i) => `p${i},${10 + (i % 10)},${1 + (i % 2)}`);
  const ends = (over, under, read) => shapeOf(between(HEADER, over, rows, under), read, 500);

  test('a total and its average are rejected', () => {
    const under = ['Total,5800,600', 'Average,14.5,1.5'];
    expect(ends([], under)).toMatchObject({ kept: 400, rejected: under, codes: [] });
  });

  test.each([
    [[], [',5800,600']],
    [[',5800,600'], []],
    [[], ['Average,14.5,1.5']],
  ])('%s%s is pointed out', (over, under) => {
    expect(ends(over, under)).toMatchObject({ kept: 401, codes: ['possible-total'] });
    expect(ends(over, under, { totals: 'reject' })).toMatchObject({ kept: 400, codes: [] });
  });

  test('Max is kept', () => {
    expect(ends([], ['Max,12,2'])).toMatchObject({ kept: 401, codes: [] });
  });
});

describe('under rarer amounts and durations', () => {
  // By hand: these sum to 1,500.
  const AMOUNTS = [120, 340, 95, 410, 260, 275];
  const table = (spell, last) => `item,amount\n${lines(6, (i) => `${'abcdef'[i]},${spell(AMOUNTS[i], i)}`)}${last}\n`;

  test.each([
    [',"NGN 1,503.00"', (n) => `NGN ${n}.50`],
    ['Total,RM1500', (n) => `RM${n}`],
    [',"Rs. 1,500/-"', (n) => `Rs. ${n}/-`],
    ['Average,R 250.00', (n) => `R ${n}.00`],
    ['Total,1.5M', (n) => `${n}k`],
    ['Total,"1,310.00 Cr"', (n) => `${n}.00 ${n === 95 ? 'Dr' : 'Cr'}`],
    ['Total,25:00:00', (n) => `${Math.floor(n / 60)}:${String(n % 60).padStart(2, '0')}:00`],
  ])('%s is rejected', (last, spell) => {
    expect(shapeOf(table(spell, last))).toMatchObject({ kept: 6, rejected: [last], codes: [] });
  });

  test.each([
    [',NGN 310.50', (n) => `NGN ${n}.50`],
    [',RM204', (n) => `RM${n}`],
    [',09:30', (_, i) => `0${i + 3}:15`],
  ])('%s is data', (last, spell) => {
    expect(shapeOf(table(spell, last))).toMatchObject({ kept: 7, codes: [] });
  });
});

test('a note under a total is rejected, although the table has headings of one cell', () => {
  const accounts =
    'account,amount\nSales,\nshop,30\nweb,50\nGrants,\ncity,15\nstate,25\nTotal,120\n\nPrepared by Ann,\n';
  expect(shapeOf(accounts).rejected).toEqual(['Total,120', 'Prepared by Ann,']);
});
