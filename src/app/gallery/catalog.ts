export const FIELDS = ['Basics', 'Performance', 'Reliability', 'Networks', 'Hybrid systems'] as const;

export const TECHNIQUES = [
  'Steady state',
  'Transient',
  'Absorption',
  'Sensitivity',
  'Non-exponential',
  'Simulation',
  'Rare events',
  'Fluid',
  'Subnets',
  'Colours',
  'Fault trees',
  'Composed models',
  'Studies',
  'C functions',
  'Debugging',
] as const;

export type ApplicationArea = (typeof FIELDS)[number];
export type Technique = (typeof TECHNIQUES)[number];

export interface CatalogEntry {
  /** The file in examples/, without its extension. */
  name: string;
  field: ApplicationArea;
  techniques: Technique[];
}

const entry = (name: string, field: ApplicationArea, ...techniques: Technique[]): CatalogEntry => ({
  name,
  field,
  techniques,
});

/** In the gallery's order: the simplest first. */
export const CATALOG: CatalogEntry[] = [
  entry('molloy', 'Basics', 'Steady state', 'Transient'),
  entry('mmmb', 'Basics', 'Steady state', 'Transient', 'Studies'),
  entry('erlang', 'Basics', 'Transient', 'Absorption'),
  entry('philosophers', 'Basics', 'Debugging', 'Absorption'),
  entry('round-table', 'Basics', 'Subnets', 'Debugging', 'Absorption'),
  entry('two-classes', 'Basics', 'Colours', 'Steady state', 'Studies'),
  entry('data-centre', 'Reliability', 'Subnets', 'Steady state', 'Studies'),
  entry('web-shop', 'Reliability', 'Fault trees', 'Subnets', 'Steady state'),
  entry('five-nines', 'Reliability', 'Steady state', 'Studies'),
  entry('storage', 'Reliability', 'Absorption', 'Sensitivity', 'Studies'),
  entry('autoscaling', 'Performance', 'Steady state', 'Studies'),
  entry('software', 'Performance', 'Transient', 'Absorption'),
  entry('kanban', 'Performance', 'Steady state', 'Studies'),
  entry('multiprocessor', 'Performance', 'Colours', 'Steady state', 'Studies'),
  entry('timeout', 'Networks', 'Steady state', 'Non-exponential', 'Studies'),
  entry('rejuvenation', 'Reliability', 'Steady state', 'Non-exponential', 'Studies'),
  entry('importance', 'Reliability', 'Transient'),
  entry('cmmp', 'Reliability', 'Transient', 'Absorption', 'C functions'),
  entry('database', 'Reliability', 'Transient', 'Sensitivity', 'C functions'),
  entry('phased-mission', 'Reliability', 'Transient', 'Composed models', 'Studies'),
  entry('hierarchy', 'Reliability', 'Steady state', 'Composed models', 'C functions'),
  entry('cellular', 'Networks', 'Steady state', 'Composed models', 'Studies'),
  entry('atm-overload', 'Networks', 'Transient', 'Non-exponential'),
  entry('bus-accurate', 'Networks', 'Steady state', 'Non-exponential', 'C functions'),
  entry('bus-birth-death', 'Networks', 'Steady state', 'Non-exponential', 'C functions'),
  entry('bus-mmpp', 'Networks', 'Steady state', 'Non-exponential', 'C functions'),
  entry('mpls', 'Networks', 'Steady state', 'Composed models', 'Non-exponential'),
  entry('readers-writers', 'Performance', 'Simulation', 'Non-exponential'),
  entry('rare-overflow', 'Performance', 'Simulation', 'Rare events'),
  entry('reactor', 'Hybrid systems', 'Simulation', 'Fluid'),
  entry('dual-tank', 'Hybrid systems', 'Simulation', 'Fluid', 'Rare events'),
];
