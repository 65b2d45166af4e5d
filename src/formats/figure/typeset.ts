import { GREEK } from '../../model/geometry/captions.ts';
import { textWidth } from '../../model/geometry/text.ts';
import { escapeTex } from '../tikz/text.ts';
import { formatNumber } from './number.ts';
import type { Scale } from './scale.ts';

/** A stretch of a label. Its text is never markup. */
export interface Run {
  text: string;
  script?: 'sub' | 'sup';
}

/** The size of a script, and how far below the line it stands, in ems. */
export const SCRIPT = { size: 0.72, sub: 0.2, sup: -0.38 };

const LETTERS = [...Object.keys(GREEK), ...Object.values(GREEK)].join('|');
/** Neither a unit, such as psi or μA, nor the first word of a phrase, such as "beta testers". */
const NOT_A_WORD = String.raw`(?!(?:psi|μ\p{Lu})(?:\)|$)|(?:${Object.keys(GREEK).join('|')})[ -](?!(?:and|for|over|per|versus|against)\b|${LETTERS})\p{Ll}{3})`;
const GREEK_NAME = new RegExp(
  String.raw`(?<![\p{L}\p{N}_])${NOT_A_WORD}(${LETTERS})(?:_([\p{L}\p{N}_]+)|([\p{Lu}\d][\p{L}\p{N}_]*))?(?![\p{L}\p{N}_])`,
  'gu',
);

/** A Greek name becomes its letter, and what follows it in `lambda2`, `lambdaF` or `mu_disk` a subscript. */
export function typeset(label: string): Run[] {
  const text = label.replace(/[\p{Cc}\p{Zl}\p{Zp}]/gu, ' ');
  const runs: Run[] = [{ text: '' }];
  let from = 0;
  for (const { 0: whole, 1: name, 2: joined, 3: subscript = joined, index } of text.matchAll(GREEK_NAME)) {
    runs.at(-1)!.text += text.slice(from, index) + (GREEK[name] ?? name);
    if (subscript) runs.push({ text: subscript, script: 'sub' }, { text: '' });
    from = index + whole.length;
  }
  runs.at(-1)!.text += text.slice(from);
  return runs.filter((run) => run.text !== '');
}

/** All the labels of an axis are plain numbers, or all have powers of ten. */
export function tickLabels({ ticks, log }: Scale): Run[][] {
  const sizes = ticks.filter((tick) => tick !== 0).map(Math.abs);
  const [least, greatest] = [Math.min(...sizes), Math.max(...sizes)];
  const isPlain =
    log && greatest >= 10 * least ? least >= 0.01 && greatest <= 1000 : greatest >= 1e-3 && greatest < 1e6;
  const signed = (text: string): string => text.replace('-', '−');
  return ticks.map((tick) => {
    if (isPlain || tick === 0) return [{ text: signed(formatNumber(tick, 13)) }];
    const [mantissa, exponent] = Number(tick.toPrecision(13)).toExponential().split(/e\+?/);
    return [
      { text: log && mantissa === '1' ? '10' : `${signed(mantissa)}×10` },
      { text: signed(exponent), script: 'sup' },
    ];
  });
}

export function runsWidth(runs: Run[], size: number): number {
  return runs.reduce((sum, { text, script }) => sum + textWidth(text, script ? SCRIPT.size * size : size), 0);
}

export function runsToTex(runs: Run[]): string {
  const commands = { sub: '\\textsubscript', sup: '\\textsuperscript' };
  return runs
    .map(({ text, script }) => (script ? `${commands[script]}{${escapeTex(text)}}` : escapeTex(text)))
    .join('');
}
