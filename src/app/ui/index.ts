/**
 * Generic controls. The folders beside this file hold the parts that know the model and that several features show.
 * Colours and sizes are in tokens.css. Plain classes serve where a component would add nothing:
 * `row`, `stack`, `grow`, `truncate`, `muted`, `mono`, `tabular`, `visually-hidden`, `input`, `toolbar`, `floating`,
 * and `table` with `number` cells.
 */
export { bindFields, type Bind } from './bind-fields.ts';
export { Badge, EmptyState, Notice, Section, TONE_ICONS, type Tone } from './blocks.tsx';
export { Button, IconButton, type Icon } from './Button.tsx';
export { CommandButton } from './CommandButton.tsx';
export { Dialog } from './Dialog.tsx';
export { download, downloadZip, fileStem } from './download.ts';
export { Field, useFieldControl } from './Field.tsx';
export { Checkbox, nameOptions, optionsOf, Segmented, Select, TextArea, TextInput, type Option } from './inputs.tsx';
export { ContextMenu, Menu, type MenuItem } from './Menu.tsx';
export { FieldGroup, NumberInput, NumberList } from './NumberInput.tsx';
export { Pane } from './Pane.tsx';
export { Popover } from './Popover.tsx';
export { ProgressLine } from './ProgressLine.tsx';
export { Tabs } from './Tabs.tsx';
export { useTheme } from './theme.ts';
export { Kbd, Tooltip } from './Tooltip.tsx';
export { useTask, type TaskResult } from './use-task.ts';
