/** A map of limited size, which drops the value that was used longest ago. */
export class Recent<Key, Value> {
  /** The values in order of use, with the least recent first. */
  private readonly values = new Map<Key, Value>();

  constructor(private readonly capacity: number) {}

  get(key: Key): Value | undefined {
    const value = this.values.get(key);
    return value === undefined ? undefined : this.set(key, value);
  }

  set(key: Key, value: Value): Value {
    const { values } = this;
    values.delete(key);
    values.set(key, value);
    for (const oldest of values.keys()) {
      if (values.size <= this.capacity) break;
      values.delete(oldest);
    }
    return value;
  }

  drop(matches: (key: Key) => boolean): void {
    for (const key of this.values.keys()) if (matches(key)) this.values.delete(key);
  }
}
