/** Asks for a file. Undefined if the user cancels. */
export function pickFile(accept = ''): Promise<{ name: string; bytes: Uint8Array } | undefined> {
  const input = Object.assign(document.createElement('input'), { type: 'file', accept });
  const chosen = new Promise<File | undefined>((resolve) => {
    input.addEventListener('change', () => resolve(input.files?.[0]));
    input.addEventListener('cancel', () => resolve(undefined));
  });
  input.click();
  return chosen.then(async (file) => file && { name: file.name, bytes: new Uint8Array(await file.arrayBuffer()) });
}
