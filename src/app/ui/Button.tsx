import type { ComponentProps, ComponentType, ReactElement } from 'react';
import { Tooltip, type TooltipProps } from './Tooltip.tsx';

/** A lucide icon, or any component that draws one. */
export type Icon = ComponentType;

export interface ButtonProps extends ComponentProps<'button'> {
  variant?: 'default' | 'primary' | 'ghost' | 'danger';
  icon?: Icon;
}

export function Button({ variant, icon: Glyph, className = '', children, ...rest }: ButtonProps): ReactElement {
  return (
    <button type="button" className={`button ${variant ?? ''} ${className}`} {...rest}>
      {Glyph && <Glyph />}
      {children}
    </button>
  );
}

export interface IconButtonProps extends ButtonProps, Pick<TooltipProps, 'shortcut' | 'side'> {
  icon: Icon;
  /** The tooltip and the accessible name. */
  label: string;
  /** Follows the label in the tooltip alone. */
  detail?: string;
  pressed?: boolean;
}

export function IconButton(props: IconButtonProps): ReactElement {
  const { label, detail, shortcut, side, pressed, className = '', ...rest } = props;
  return (
    <Tooltip label={detail ? `${label}: ${detail}` : label} shortcut={shortcut} side={side}>
      <Button
        variant="ghost"
        className={`icon-only ${className}`}
        aria-label={label}
        aria-pressed={pressed}
        {...rest}
      />
    </Tooltip>
  );
}
