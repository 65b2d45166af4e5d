// A number is never cut: 1.874478521e-8 must not read as 1.874478521, nor 0.869 as 869. When a scrolling table or a
// narrow field hides part of one, a rounded copy is drawn over the part that can be seen. The whole text keeps its
// place, so the layout does not change, and it is what a screen reader or a copy gets.
import { useEffect, useRef, type ReactElement } from 'react';
import { shortenNumbers } from '../../formats/figure/number.ts';
import './fitted.css';

/** The observer reports at these steps of the share that is visible, so the room may shrink by one step unnoticed. */
const STEPS = 25;

function fit({ target, boundingClientRect: whole, intersectionRect: seen }: IntersectionObserverEntry): void {
  const { dataset, style, textContent } = target as HTMLElement;
  if (seen.width === 0 || seen.width > whole.width - 0.5) return void delete dataset.short;
  const text = dataset.text ?? textContent!;
  // Digits are equally wide, and a point or a space is about half as wide.
  const digitWidth = whole.width / (text.length - text.replace(/[^.\s()]/g, '').length / 2);
  dataset.short = shortenNumbers(text, (seen.width - whole.width / STEPS) / digitWidth + 0.4);
  const isCutOnLeft = seen.left > whole.left + 0.5;
  style.setProperty('--short-left', isCutOnLeft ? 'auto' : '0');
  style.setProperty('--short-right', isCutOnLeft ? `${whole.right - seen.right}px` : 'auto');
}

let observer: IntersectionObserver | undefined;

function createObserver(): IntersectionObserver {
  const threshold = Array.from({ length: STEPS + 1 }, (_, step) => step / STEPS);
  const created = new IntersectionObserver((entries) => entries.forEach(fit), { threshold });
  // A scroll can hide another part of a number, and leave the same share of it visible.
  const refit = ({ target }: Event): void =>
    (target as ParentNode).querySelectorAll('.fitted[data-short]').forEach((element) => {
      created.unobserve(element);
      created.observe(element);
    });
  document.addEventListener('scroll', refit, { capture: true, passive: true });
  return created;
}

interface FittedProps {
  /** Numbers, with any signs between them, but no names. */
  text: string;
  /** It lies over a field that holds the text, and shows only when the field is too narrow and has no focus. */
  overField?: boolean;
}

export function Fitted({ text, overField }: FittedProps): ReactElement {
  const span = useRef<HTMLSpanElement>(null);
  useEffect(() => {
    const element = span.current!;
    if (text.length < 2) return;
    observer ??= createObserver();
    observer.observe(element);
    return () => {
      observer!.unobserve(element);
      delete element.dataset.short;
    };
  }, [text]);
  return overField ? (
    <span className="fitted-field" aria-hidden>
      <span ref={span} className="fitted" data-text={text} />
    </span>
  ) : (
    <span ref={span} className="fitted">
      {text}
    </span>
  );
}
