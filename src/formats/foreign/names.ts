/** Keeps every name that is the first of its kind and not in `reserved`, and numbers the others. */
export function uniqueNames(wanted: readonly string[], reserved: Iterable<string> = []): string[] {
  const given = new Set(reserved);
  const taken = new Set([...given, ...wanted]);
  const lastNumber = new Map<string, number>();
  return wanted.map((stem) => {
    let name = stem;
    if (given.has(stem)) {
      let number = lastNumber.get(stem) ?? 1;
      while (taken.has(name)) name = `${stem}_${++number}`;
      lastNumber.set(stem, number);
    }
    given.add(name);
    taken.add(name);
    return name;
  });
}

/** Letters, digits and `_`, not starting with a digit. */
export function toIdentifier(name: string): string {
  const plain = name.normalize('NFD').replace(/\p{M}/gu, '').replace(/\W+/g, '_');
  return /^[A-Za-z_]/.test(plain) ? plain : `n${plain}`;
}

/** On one line, with single spaces. */
export function tidyName(name: string): string {
  return name.replace(/\s+/g, ' ').trim();
}
