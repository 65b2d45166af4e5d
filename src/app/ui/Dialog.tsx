import { X } from 'lucide-react';
import { Dialog as Primitive } from 'radix-ui';
import { useState, type ReactElement, type ReactNode } from 'react';
import { Button } from './Button.tsx';

export interface DialogProps {
  title: string;
  description?: ReactNode;
  size?: 'small' | 'medium' | 'large';
  footer?: ReactNode;
  /** The help that F1 opens, as `page#anchor`. */
  help?: string;
  onClose: () => void;
  children?: ReactNode;
}

/** A modal dialog, open for as long as it is rendered. */
export function Dialog({
  title,
  description,
  size = 'small',
  footer,
  help,
  onClose,
  children,
}: DialogProps): ReactElement {
  const [opener] = useState(() => document.activeElement as HTMLElement | null);
  return (
    <Primitive.Root open onOpenChange={onClose}>
      <Primitive.Portal>
        <Primitive.Overlay className="scrim" />
        <Primitive.Content
          className={`dialog nokey ${size}`}
          data-help={help}
          onInteractOutside={(event) => (event.target as Element).closest('.toasts') && event.preventDefault()}
          onCloseAutoFocus={() => document.activeElement === document.body && opener?.focus()}
          {...(description ? {} : { 'aria-describedby': undefined })}
        >
          <div className="dialog-header">
            <div className="grow">
              <Primitive.Title className="dialog-title">{title}</Primitive.Title>
              {description && <Primitive.Description className="muted">{description}</Primitive.Description>}
            </div>
          </div>
          {children && <div className="dialog-body">{children}</div>}
          {footer && <div className="dialog-footer">{footer}</div>}
          <Button variant="ghost" className="icon-only dialog-close" icon={X} aria-label="Close" onClick={onClose} />
        </Primitive.Content>
      </Primitive.Portal>
    </Primitive.Root>
  );
}
