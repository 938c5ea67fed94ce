const FEW_KEYS = 8;

/**
 * A map for text that comes fresh from a request. Such text has no hash yet, and comparing it with a few keys costs
 * less than making one.
 */
export class TextMap<Value> {
  readonly #keys: string[] = [];
  readonly #values: Value[] = [];
  #positions: Map<string, number> | undefined;

  get size(): number {
    return this.#keys.length;
  }

  has(key: string): boolean {
    return this.#find(key) !== -1;
  }

  get(key: string): Value | undefined {
    const at = this.#find(key);
    return at === -1 ? undefined : this.#values[at];
  }

  set(key: string, value: Value): this {
    let at = this.#find(key);
    if (at === -1) {
      at = this.#keys.push(key) - 1;
      if (this.#positions) this.#positions.set(key, at);
      else this.#index();
    }
    this.#values[at] = value;
    return this;
  }

  delete(key: string): void {
    const at = this.#find(key);
    if (at === -1) return;
    this.#keys.splice(at, 1);
    this.#values.splice(at, 1);
    this.#index();
  }

  keys(): readonly string[] {
    return this.#keys;
  }

  *[Symbol.iterator](): Generator<[string, Value]> {
    for (const [at, key] of this.#keys.entries()) yield [key, this.#values[at] as Value];
  }

  #index(): void {
    this.#positions = this.size > FEW_KEYS ? new Map(this.#keys.map((key, at) => [key, at])) : undefined;
  }

  #find(key: string): number {
    if (this.#positions) return this.#positions.get(key) ?? -1;
    const keys = this.#keys;
    for (let at = 0; at < keys.length; at++) if (keys[at] === key) return at;
    return -1;
  }
}
