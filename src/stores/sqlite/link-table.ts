const buckets = 2 ** 18;

/** Links in memory, in the order in which they were added. Typed arrays keep a million out of the collector's way. */
export class LinkTable {
  size = 0;
  /** An id, and then its key's hash. */
  private pairs = new Int32Array(2048);
  /** For each link and each bucket, the position after that of the bucket's latest link so far. */
  private earlier = new Int32Array(1024);
  private readonly latest = new Int32Array(buckets);

  add(hash: number, id: number): void {
    if (this.size === this.earlier.length) {
      this.pairs = doubled(this.pairs);
      this.earlier = doubled(this.earlier);
    }
    const bucket = hash & (buckets - 1);
    this.pairs[2 * this.size] = id;
    this.pairs[2 * this.size + 1] = hash;
    this.earlier[this.size] = this.latest[bucket] ?? 0;
    this.latest[bucket] = ++this.size;
  }

  addPairs(pairs: Int32Array): void {
    for (let at = 0; at < pairs.length; at += 2) this.add(pairs[at + 1] ?? 0, pairs[at] ?? 0);
  }

  collect(hash: number, ids: number[]): void {
    for (let next = this.latest[hash & (buckets - 1)] ?? 0; next > 0; next = this.earlier[next - 1] ?? 0) {
      if (this.pairs[2 * next - 1] === hash) ids.push((this.pairs[2 * next - 2] ?? 0) >>> 0);
    }
  }

  /** A copy of the links from a position on. */
  pairsFrom(position: number): Int32Array {
    return this.pairs.slice(2 * position, 2 * this.size);
  }

  /** Takes back all but the first so many. */
  keep(count: number): void {
    for (; this.size > count; this.size--) {
      this.latest[(this.pairs[2 * this.size - 1] ?? 0) & (buckets - 1)] = this.earlier[this.size - 1] ?? 0;
    }
  }
}

function doubled(values: Int32Array): Int32Array<ArrayBuffer> {
  const more = new Int32Array(2 * values.length);
  more.set(values);
  return more;
}
