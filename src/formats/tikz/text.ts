import { GREEK } from '../../model/geometry/captions.ts';

// prettier-ignore
const COMMANDS = new Map<string, string>([
  ...[...'#$%&_{}'].map((character): [string, string] => [character, `\\${character}`]),
  ...Object.entries(GREEK).map(([name, letter]): [string, string] => [letter, `$\\${name}$`]),
  ...[...'<>|*'].map((character): [string, string] => [character, `\${${character}}$`]),
  ['\\', '\\textbackslash{}'], ['^', '\\textasciicircum{}'], ['~', '\\textasciitilde{}'], ['"', "{''}"], ['`', '{`}'],
  ['-', '{-}'], ['[', '{[}'], [']', '{]}'], ['∞', '$\\infty$'], ['≤', '$\\leq$'], ['≥', '$\\geq$'], ['·', '$\\cdot$'],
  ['×', '$\\times$'], ['…', '\\dots{}'], ['→', '$\\to$'], ['π', '$\\pi$'], ['µ', '$\\mu$'], ['−', '$-$'],
]);

/** Text that TeX sets as it stands and never runs. Letters beyond Latin and Greek need XeLaTeX or LuaLaTeX. */
export function escapeTex(text: string): string {
  return [...text.replace(/[\p{Cc}\p{Zl}\p{Zp}]/gu, ' ')]
    .map((character) => COMMANDS.get(character) ?? character)
    .join('');
}
