import { greekName } from '../foreign/names.ts';

// prettier-ignore
const COMMANDS = new Map<string, string>([
  ...[...'#$%&_{}'].map((character): [string, string] => [character, `\\${character}`]),
  // TeX has no command for a Greek letter that looks like a Latin one.
  ...[...'ΑΒΕΖΗΙΚΜΝΟΡΤΧο'].map((letter, at): [string, string] => [letter, 'ABEZHIKMNOPTXo'[at]]),
  ...[...'₀₁₂₃₄₅₆₇₈₉'].map((digit, at): [string, string] => [digit, `\${}_${at}$`]),
  ...[...'<>|*'].map((character): [string, string] => [character, `\${${character}}$`]),
  ['\\', '\\textbackslash{}'], ['^', '\\textasciicircum{}'], ['~', '\\textasciitilde{}'], ['"', "{''}"], ['`', '{`}'],
  ['-', '{-}'], ['[', '{[}'], [']', '{]}'], ['∞', '$\\infty$'], ['≤', '$\\leq$'], ['≥', '$\\geq$'], ['·', '$\\cdot$'],
  ['×', '$\\times$'], ['…', '\\dots{}'], ['→', '$\\to$'], ['µ', '$\\mu$'], ['−', '$-$'],
  ['≈', '$\\approx$'], ['≠', '$\\neq$'], ['∧', '$\\wedge$'], ['∨', '$\\vee$'], ['∈', '$\\in$'], ['∑', '$\\sum$'],
]);

/** Text that TeX sets as it stands and never runs. */
export function escapeTex(text: string): string {
  const greek = (letter: string): string | undefined => greekName(letter) && `$\\${greekName(letter)}$`;
  return [...text.normalize('NFC').replace(/[\p{Cc}\p{Zl}\p{Zp}]/gu, ' ')]
    .map((character) => COMMANDS.get(character) ?? greek(character) ?? character)
    .join('');
}

/** Lines of a preamble. pdfLaTeX stops at a letter that its fonts lack, so these have it print the letter's code. */
export function fallbacksFor(tex: string): string[] {
  const codes = [...new Set(tex.match(/[\u0180-\u{10ffff}]/gu))].map((letter) =>
    letter.codePointAt(0)!.toString(16).toUpperCase().padStart(4, '0'),
  );
  if (codes.length === 0) return [];
  return [
    '% To see these characters and not their codes, use XeLaTeX or LuaLaTeX, and a font that has them.',
    '\\ifdefined\\DeclareUnicodeCharacter',
    ...codes.map((code) => `  \\DeclareUnicodeCharacter{${code}}{{[U+${code}]}}`),
    '\\fi',
  ];
}
