const MAX_SUBJECTS = 8;

/** What a conversion dropped or assumed. A remark that applies to many elements is made once, and names them. */
export class Notes {
  private readonly subjects = new Map<string, Set<string>>();

  /** `remark` is a sentence without its full stop. */
  add(remark: string, subject?: string): void {
    const subjects = this.subjects.get(remark) ?? new Set();
    this.subjects.set(remark, subject === undefined ? subjects : subjects.add(subject));
  }

  list(): string[] {
    return [...this.subjects].map(([remark, subjects]) =>
      subjects.size === 0 ? `${remark}.` : `${remark}: ${listOf([...subjects])}.`,
    );
  }
}

export function listOf(items: readonly string[]): string {
  const rest = items.length - MAX_SUBJECTS;
  return items.slice(0, MAX_SUBJECTS).join(', ') + (rest > 0 ? ` and ${rest} more` : '');
}
