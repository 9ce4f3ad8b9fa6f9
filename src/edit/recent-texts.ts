/** A plan opens a file as it is, as it is edited, and as it is with the edits taken back. */
const MOST_TEXTS = 3;

/** What was worked out from the last few texts. They may be large, so the garbage collector is free to take them. */
export class RecentTexts<Value> {
  private held: WeakRef<{ text: string; value: Value }[]> | undefined;

  get(text: string, compute: () => Value): Value {
    const entries = this.held?.deref() ?? [];
    const index = entries.findIndex((entry) => entry.text === text);
    const [known] = index < 0 ? [] : entries.splice(index, 1);
    const entry = known ?? { text, value: compute() };
    entries.unshift(entry);
    entries.splice(MOST_TEXTS);
    this.held = new WeakRef(entries);
    return entry.value;
  }
}
