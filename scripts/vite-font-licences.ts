import { appendFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Plugin } from 'vite';

const LIST = 'third-party-licenses.md';
const LICENCES = { Arimo: '@expo-google-fonts/arimo/LICENSE_FONT', Inter: '@fontsource-variable/inter/LICENSE' };

/** Vite lists the licences of code alone, and a font's licence must go with every copy of the font. */
export function fontLicences(fonts: (keyof typeof LICENCES)[]): Plugin {
  return {
    name: 'font-licences',
    writeBundle({ dir }) {
      for (const font of fonts) {
        const licence = readFileSync(new URL(`../node_modules/${LICENCES[font]}`, import.meta.url), 'utf8');
        appendFileSync(join(dir!, LIST), `\n## ${font} (OFL-1.1)\n\n${licence}`);
      }
    },
  };
}
