/** Prints the parts that the command line names, or all of them. */
export async function runParts(parts: Record<string, () => Promise<string> | string>): Promise<void> {
  const asked = process.argv.slice(2);
  const unknown = asked.find((name) => !Object.hasOwn(parts, name));
  if (unknown) throw new Error(`There is no part ${unknown}. Choose from ${Object.keys(parts).join(', ')}.`);
  for (const [name, part] of Object.entries(parts))
    if (asked.length === 0 || asked.includes(name)) console.log(`## ${name}\n\n${await part()}\n`);
}
