/** The panel that lists a rule. Its trigger decides. */
export type RulePanel = 'alerts' | 'watchers';

interface Option {
  value: string;
  label: string;
}

type Control =
  /** A `secret` is masked, unless it only says where the secret is. */
  | { type: 'text'; mono?: boolean; secret?: boolean }
  | { type: 'number' }
  | { type: 'toggle' }
  /** One of the options; the first is what leaving the key out means. */
  | { type: 'choice'; options: Option[] }
  /** Any of the options; leaving the key out means all. */
  | { type: 'choices'; options: Option[] }
  /** A list of texts, one a line. With `pick`, they are paths and can be browsed for. */
  | { type: 'list'; pick?: 'files' | 'folder' };

/** One key of a trigger or action, as the rule editor shows it. */
export type FormField = Control & {
  key: string;
  label: string;
  hint?: string;
  placeholder?: string;
  /** The value in a new rule. */
  initial?: unknown;
  /** Shares its row with the next narrow field. */
  narrow?: boolean;
  /** Folded away until it is asked for or has a value. */
  advanced?: boolean;
};

/** What the editor knows of a kind of trigger or action. */
export interface KindForm {
  /** The value of `kind` in the rules file. */
  kind: string;
  title: string;
  /** One line. */
  description: string;
  fields: FormField[];
}

export interface TriggerForm extends KindForm {
  panel: RulePanel;
}

/** What a trigger would do with its settings, shown while they are edited. */
export interface Preview {
  summary: string;
  lines: { source: string; text: string }[];
  /** How often it would have fired on what its logs hold. */
  verdict?: string;
  chart?: PreviewChart;
  /** What was left out, and why. */
  notes?: string[];
  /** Addresses on other hosts. They are read once the user has asked for that. */
  unasked?: string[];
}

/** Matches and firings, in equal steps of time. The ends are in epoch milliseconds. */
export interface PreviewChart {
  from: number;
  to: number;
  steps: { matches: number; firings: number }[];
}

export const BUSY_POLICIES = ['queue', 'restart', 'skip'] as const;
export type BusyPolicy = (typeof BUSY_POLICIES)[number];

export const CHANGE_KINDS = ['create', 'write', 'delete', 'rename'] as const;
export type ChangeKind = (typeof CHANGE_KINDS)[number];

/** What happened to a watched file or folder. */
export interface Change {
  kind: ChangeKind;
  path: string;
  /** Its earlier name: of a rename, or of a write that was made by renaming over it. */
  from?: string;
  folder?: boolean;
}
