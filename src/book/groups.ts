/** Brings together the items of each premise, in the order in which they come. */
export class Groups<Item> {
  readonly all: Item[][] = [];
  private readonly byPremise = new Map<string, Item[]>();
  private readonly byName = new Map<string, Item[]>();

  /** An item goes with an earlier one of the same name, even at another premise. Either may be empty. */
  add(item: Item, premise: string, name: string): void {
    const earlier = this.byName.get(name);
    let group = earlier ?? this.byPremise.get(premise);
    if (group) {
      group.push(item);
    } else {
      this.all.push((group = [item]));
      if (premise) this.byPremise.set(premise, group);
    }
    if (name && !earlier) this.byName.set(name, group);
  }
}

/** Joins groups into portions that weigh about `size`. A group is divided only to keep a portion within `most` items. */
export function* inPortions<Item>(
  groups: Iterable<Item[]>,
  size: number,
  { most = Infinity, weightOf = () => 1 }: { most?: number; weightOf?: (item: Item) => number } = {},
): Generator<Item[]> {
  const portion: Item[] = [];
  let weight = 0;
  const take = (): Item[] => {
    weight = 0;
    return portion.splice(0);
  };
  for (const group of groups) {
    for (const item of group) {
      weight += weightOf(item);
      if (portion.push(item) >= most) yield take();
    }
    if (weight >= size) yield take();
  }
  if (portion.length > 0) yield portion;
}
