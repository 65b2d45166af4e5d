import { Tabs as Primitive } from 'radix-ui';
import { useEffect, useRef, type ReactElement, type ReactNode } from 'react';

export interface TabsProps<Id extends string> {
  /** The accessible name of the tab list. */
  label: string;
  tabs: readonly { id: Id; label: string; badge?: ReactNode }[];
  value: Id;
  onChange: (id: Id) => void;
  /** The help that F1 opens, as `page#anchor`. */
  help?: string;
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
  help,
  actions,
  children,
}: TabsProps<Id>): ReactElement {
  const list = useRef<HTMLDivElement>(null);
  // A narrow bar scrolls, and the chosen tab must be in sight.
  useEffect(() => {
    const bar = list.current!;
    const tab = bar.querySelector('[aria-selected="true"]')?.getBoundingClientRect();
    const { left, right } = bar.getBoundingClientRect();
    if (tab) bar.scrollLeft += Math.max(0, tab.right - right) + Math.min(0, tab.left - left);
  }, [value, tabs.length]);
  return (
    <Primitive.Root className="tabs" data-help={help} value={value} onValueChange={(id) => onChange(id as Id)}>
      <div className="tabs-bar">
        <Primitive.List ref={list} className="tabs-list" aria-label={label}>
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
