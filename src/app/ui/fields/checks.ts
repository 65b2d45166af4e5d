// The checks of a model, which use-checks.ts loads together.
export { diagnose } from '../../../model/diagnostics.ts';
export { diagnoseSources } from '../../../study/compose/diagnose.ts';
export { checkField } from './check-field.ts';
