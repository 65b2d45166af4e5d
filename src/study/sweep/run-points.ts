import { describeFault } from '../../lang/fault.ts';
import { inlinePool } from '../pool.ts';
import type { Point, StudyContext } from '../study-result.ts';
import type { Setting } from './design.ts';
import type { PointRequest } from './job.ts';

/** Spreads the units over the pool. One that fails, even by ending its worker, is marked and the rest go on. */
export async function runPoints(request: PointRequest, units: Setting[][], context: StudyContext): Promise<Point[]> {
  const pool = context.pool ?? inlinePool;
  const total = units.reduce((sum, unit) => sum + unit.length, 0);
  const waiting = units.values();
  const points: Point[] = [];
  const showProgress = (): void =>
    context.onProgress?.({
      stage: 'Solving points',
      detail: `${points.length.toLocaleString('en')} of ${total.toLocaleString('en')}`,
      fraction: points.length / total,
    });

  const work = async (): Promise<void> => {
    for (const settings of waiting) {
      const finished = await pool
        .run('point', { request, settings })
        .catch((error): Point[] =>
          settings.map((setting) => ({ ...setting, results: [], notes: [], fault: describeFault(error) })),
        );
      for (const point of finished) points.push(point);
      context.onPoints?.(finished);
      showProgress();
    }
  };

  showProgress();
  await Promise.all(Array.from({ length: Math.min(pool.size, units.length) }, work));
  return points.sort((a, b) => a.index - b.index);
}
