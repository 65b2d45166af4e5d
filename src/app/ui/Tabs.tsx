import { Tabs as Primitive } from 'radix-ui';
import type { ReactElement, ReactNode } from 'react';

export interface TabsProps<Id extends string> {
  /** The accessible name of the tab list. */
  label: string;
  tabs: readonly { id: Id; label: string; badge?: ReactNode }[];
  value: Id;
  onChange: (id: Id) => void;
  /** Controls at the right end of the bar. */
  actions?: ReactNode;
  /** The content of the chosen tab, in a scrolling flex column. */
  children: ReactNode;
}

export function Tabs<Id extends string>({
  label,
  tabs,
  value,
  onChange,
  actions,
  children,
}: TabsProps<Id>): ReactElement {
  return (
    <Primitive.Root className="tabs" value={value} onValueChange={(id) => onChange(id as Id)}>
      <div className="tabs-bar">
        <Primitive.List className="tabs-list" aria-label={label}>
          {tabs.map((tab) => (
            <Primitive.Trigger key={tab.id} className="tab" value={tab.id}>
              {tab.label}
              {tab.badge}
            </Primitive.Trigger>
          ))}
        </Primitive.List>
        {actions}
      </div>
      <Primitive.Content key={value} className="tab-panel" value={value}>
        {children}
      </Primitive.Content>
    </Primitive.Root>
  );
}
