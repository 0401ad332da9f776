/** A column's name as lower-case words, set apart by single spaces. */
export const wordsOf = (name: string) =>
  name
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .toLowerCase()
    .replace(/[^a-z\d]+/g, ' ')
    .trim();

const having = (words: string, end = '( |$)') => {
  const pattern = new RegExp(`(^| )(${words})s?\\d*${end}`);
  return (name: string) => pattern.test(wordsOf(name));
};

export const namesMoney = having(
  'amount|amt|price|cost|fee|salary|wage|pay|paid|payment|income|revenue|sale|total|balance|value|spend|spent|rent|' +
    'budget|profit|fare|charge|tax|debit|credit|gdp|cap|asset|debt|preis|betrag|prix|precio|harga',
);

export const namesMeasure = having(
  'weight|height|length|width|depth|size|dose|rate|ratio|score|rating|temp|temperature|level|reading|measure|' +
    'measurement|mass|volume|speed|distance|time|age|mean|avg|pct|percent|ph|conc|kg|g|mg|cm|mm|m|ml|count|population|byte',
);

/** "Release" and "diagnosis code" name such codes, where "release rate" and "age at diagnosis" do not. */
const endsInDottedCode = having(
  'version|ver|release|revision|rev|build|firmware|section|clause|chapter|paragraph|article|question|item|wbs|' +
    'diagnosis|diagnoses|diag|dx|icd|procedure|dewey|nace|isic|hs|tariff|account|code',
  '( \\d+)?$',
);
export const namesDottedCode = (name: string) => endsInDottedCode(name) && !namesMeasure(name) && !namesMoney(name);

const endsInId = having(
  '(order|user|customer|item|tweet|transaction)?id|no|nr|number|code|key|ref|reference|account|acct|card|phone|mobile|' +
    'sku|ean|upc|gtin|isbn|barcode|imei|iccid|iban|serial|tracking|order|invoice',
  '$',
);
export const namesId = (name: string) => (endsInId(name) || /^id /.test(wordsOf(name))) && !namesMoney(name);

export const namesPlace = having(
  'street|address|addr|road|location|place|site|residence|home|building|strasse|adresse|rue|calle|direccion',
  '( line)?( \\d)?$',
);

export const namesDuration = having(
  'duration|elapsed|lap|pace|split|runtime|length|wait|waiting|spent|taken|worked|delay|uptime|downtime|dauer|' +
    '(run|talk|hold|handle|handling|response|watch|moving|cycle|lead|chip|gun|net|race|travel|total) time|time (on|to|in) \\w+',
);

export const namesMoment = having(
  'date|datetime|time|timestamp|ts|at|on|created|updated|modified|dob|birthday|day',
  '$',
);
