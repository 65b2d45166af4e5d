import type { Sketch, TransitionSketch } from './sketch.ts';

export function queue(arrival: TransitionSketch['law'], service: TransitionSketch['law'], room?: number): Sketch {
  return {
    places: { jobs: 0 },
    transitions: {
      arrive: { law: arrival, gives: { jobs: 1 }, unless: room ? { jobs: room } : {} },
      serve: { law: service, takes: { jobs: 1 } },
    },
  };
}

/** The chance that an M/M/1 queue, empty at first, reaches `level` by `time`: by uniformization. */
export function overflowChance(arrival: number, service: number, level: number, time: number): number {
  const rate = arrival + service;
  let chances = Array.from({ length: level + 1 }, (_, jobs) => Number(jobs === 0));
  let total = 0;
  for (let step = 0, poisson = Math.exp(-rate * time); step < 50 + 4 * rate * time; poisson *= (rate * time) / ++step) {
    total += poisson * chances[level];
    const next = chances.map((chance, jobs) => (jobs === level ? chance : 0));
    for (let jobs = 0; jobs < level; jobs++) {
      next[jobs + 1] += (chances[jobs] * arrival) / rate;
      next[Math.max(0, jobs - 1)] += (chances[jobs] * service) / rate;
    }
    chances = next;
  }
  return total;
}

/** A part that fails at a rate equal to its wear, which grows by `speed` in each unit of time. */
export function wearingPart(speed: number): Sketch {
  return {
    places: { up: 1 },
    tanks: { wear: [0] },
    transitions: {
      age: { law: ['flow'], takes: { up: 1 }, gives: { up: 1, wear: speed } },
      fail: { law: ['exponential', 'fmark("wear")'], takes: { up: 1, wear: 'fmark("wear")' }, impulse: true },
    },
  };
}

/** Parts that fail at `rate` each, and one repairer who works at rate 1. */
export function redundant(parts: number, rate: number): Sketch {
  return {
    places: { up: parts, down: 0 },
    transitions: {
      fail: { law: ['exponential', `${rate} * #up`], takes: { up: 1 }, gives: { down: 1 } },
      repair: { law: ['exponential', 1], takes: { down: 1 }, gives: { up: 1 } },
    },
  };
}

/** Of that net, by the recurrences of a birth-death process. */
export function redundantExactly(parts: number, rate: number) {
  let [step, meanTimeToFailure, weight, total] = [0, 0, 1, 1];
  for (let up = parts; up > 0; up--) {
    meanTimeToFailure += step = (1 + step) / (up * rate);
    total += weight *= up * rate;
  }
  return { meanTimeToFailure, unavailability: weight / total };
}

/** An M/M/1 queue with a mean of 1 job, beside a plant that stops and resumes. */
export function plant(stop: TransitionSketch['law'], resume: TransitionSketch['law']): Sketch {
  const { places, transitions } = queue(['exponential', 0.5], ['exponential', 1]);
  return {
    places: { ...places, down: 0 },
    transitions: {
      ...transitions,
      stop: { law: stop, gives: { down: 1 }, unless: { down: 1 } },
      resume: { law: resume, takes: { down: 1 } },
    },
  };
}

/** A lamp that is on half of the time in a mode that is chosen once, with this chance, and 90% of it otherwise. */
export function modeChosenOnce(chance: number, law: 'immediate' | 'exponential' = 'immediate', speed = 1): Sketch {
  return {
    places: { start: 1, dim: 0, on: 0 },
    transitions: {
      chooseDim: { law: [law, speed * chance], takes: { start: 1 }, gives: { dim: 1 } },
      chooseBright: { law: [law, speed * (1 - chance)], takes: { start: 1 } },
      light: { law: ['exponential', '#dim ? 1 : 9'], gives: { on: 1 }, unless: { on: 1 } },
      fade: { law: ['exponential', 1], takes: { on: 1 } },
    },
    measures: { x: '#on' },
  };
}

/** The reactor of the SPNP manual, section 10.14. */
export const reactor: Sketch = {
  places: { free: 1, rod1: 0, rod2: 0 },
  tanks: { heat: [512, 550] },
  transitions: {
    warm: { law: ['flow'], takes: { free: 1 }, gives: { free: 1, heat: [0.1, -50] } },
    cool1: { law: ['flow'], takes: { rod1: 1, heat: [-0.1, 56] }, gives: { rod1: 1 } },
    cool2: { law: ['flow'], takes: { rod2: 1, heat: [-0.1, 60] }, gives: { rod2: 1 } },
    insert1: { law: ['immediate'], takes: { free: 1 }, gives: { rod1: 1 }, guard: 'fmark("heat") >= 550' },
    insert2: { law: ['immediate'], takes: { free: 1 }, gives: { rod2: 1 }, guard: 'fmark("heat") >= 550' },
    remove1: { law: ['immediate'], takes: { rod1: 1 }, gives: { free: 1 }, guard: 'fmark("heat") <= 510' },
    remove2: { law: ['immediate'], takes: { rod2: 1 }, gives: { free: 1 }, guard: 'fmark("heat") <= 510' },
  },
};

/** A lightly loaded queue with this much room (0 for no limit), beside a unit that is up half of the time. */
export function fullQueue(
  law: TransitionSketch['law'],
  serve: Partial<TransitionSketch> = {},
  room = 8,
  pace = 1,
): Sketch {
  return {
    places: { jobs: 0, up: 1 },
    transitions: {
      arrive: { law: ['exponential', 0.1], gives: { jobs: 1 }, unless: room > 0 ? { jobs: room } : {} },
      serve: { law, takes: { jobs: 1 }, ...serve },
      fail: { law: ['exponential', pace], takes: { up: 1 } },
      repair: { law: ['exponential', pace], gives: { up: 1 }, unless: { up: 1 } },
    },
  };
}
