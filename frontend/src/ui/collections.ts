export function sum(numbers: readonly number[]): number {
  return numbers.reduce((total, each) => total + each, 0);
}

/** The groups are in the order in which each key is first met. */
export function groupBy<Item>(items: Item[], keyOf: (item: Item) => string): [string, Item[]][] {
  const groups = new Map<string, Item[]>();
  for (const item of items) groups.set(keyOf(item), [...(groups.get(keyOf(item)) ?? []), item]);
  return [...groups];
}

/** Use this where the key is a user's text: `record["constructor"]` would find an inherited value. */
export function ownValue<Value>(
  record: Record<string, Value> | undefined,
  key: string,
): Value | undefined {
  return record && Object.hasOwn(record, key) ? record[key] : undefined;
}

/** The first item that is there more than once. */
export function firstRepeated<Item>(items: readonly Item[]): Item | undefined {
  return items.find((item, place) => items.indexOf(item) < place);
}
