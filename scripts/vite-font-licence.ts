import { appendFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Plugin } from 'vite';

const LIST = 'third-party-licenses.md';
const LICENCE = new URL('../node_modules/@expo-google-fonts/arimo/LICENSE_FONT', import.meta.url);

/** Vite lists one licence of each package. The font of a PDF has a second, which must go with every copy of it. */
export function fontLicence(): Plugin {
  return {
    name: 'font-licence',
    writeBundle({ dir }, bundle) {
      if (LIST in bundle) appendFileSync(join(dir!, LIST), `\n## Arimo (OFL-1.1)\n\n${readFileSync(LICENCE, 'utf8')}`);
    },
  };
}
