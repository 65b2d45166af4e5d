import { CircleAlert, CircleCheck, Info, TriangleAlert } from 'lucide-react';
import type { ReactElement, ReactNode } from 'react';
import type { Icon } from './Button.tsx';

export type Tone = 'neutral' | 'accent' | 'success' | 'warning' | 'danger';

export const TONE_ICONS: Record<Tone, Icon> = {
  neutral: Info,
  accent: Info,
  success: CircleCheck,
  warning: TriangleAlert,
  danger: CircleAlert,
};

interface Block {
  /** Buttons. */
  actions?: ReactNode;
  children?: ReactNode;
}

/** A titled, padded group of fields in a panel. `help` is what F1 opens, as `page#anchor`. */
export function Section({ title, help, actions, children }: Block & { title?: string; help?: string }): ReactElement {
  return (
    <div className="section" data-help={help}>
      {title && (
        <div className="section-header">
          <h2 className="section-title">{title}</h2>
          {actions}
        </div>
      )}
      {children}
    </div>
  );
}

/** Fills an empty panel, and says what to do next. */
export function EmptyState({
  icon: Glyph,
  title,
  actions,
  children,
}: Block & { icon?: Icon; title: string }): ReactElement {
  return (
    <div className="empty-state">
      {Glyph && <Glyph />}
      <p className="empty-state-title">{title}</p>
      {children && <div className="empty-state-text">{children}</div>}
      {actions && <div className="row">{actions}</div>}
    </div>
  );
}

export function Badge({ tone = 'neutral', children }: { tone?: Tone; children: ReactNode }): ReactElement {
  return (
    <span className="badge" data-tone={tone}>
      {children}
    </span>
  );
}

/** A message in the flow of a panel. */
export function Notice({ tone = 'neutral', actions, children }: Block & { tone?: Tone }): ReactElement {
  const Glyph = TONE_ICONS[tone];
  return (
    <div className="notice" data-tone={tone} role={tone === 'danger' ? 'alert' : undefined}>
      <Glyph />
      <div className="grow">{children}</div>
      {actions}
    </div>
  );
}
