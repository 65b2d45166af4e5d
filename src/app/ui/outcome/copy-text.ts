import type { TextTable } from '../../../formats/table/index.ts';
import { toast, toastError } from '../../stores/workspace-store.ts';
import type { MenuItem } from '../index.ts';

export async function copyText(text: string, what: string): Promise<void> {
  try {
    await navigator.clipboard.writeText(text);
    toast(`${what} is on the clipboard.`);
  } catch {
    toast('The browser does not let this page use the clipboard. Export a file instead.', { tone: 'warning' });
  }
}

type TableModule = typeof import('../../../report/text-tables.ts');

/** A menu's items that copy tables, whose code is fetched on first use. */
export function copyItems(tablesOf: (module: TableModule) => TextTable[], noun = 'table'): MenuItem[] {
  const copy = async (format: 'LaTeX' | 'Markdown'): Promise<void> => {
    const [module, { writeTables }] = await Promise.all([
      import('../../../report/text-tables.ts'),
      import('../../../formats/table/index.ts'),
    ]);
    await copyText(writeTables(tablesOf(module), format), `The ${format}`);
  };
  return (['LaTeX', 'Markdown'] as const).map((format) => ({
    label: `Copy ${noun} as ${format}`,
    onSelect: () => copy(format).catch(toastError),
  }));
}
