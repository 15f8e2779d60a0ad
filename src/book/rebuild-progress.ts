/** How far a rebuild has come. */
export interface RebuildProgress {
  stage: 'move' | 'links' | 'entries' | 'premises' | 'tallies';
  /** The last id that the stage has dealt with. */
  after: number;
  /** Entries from this id on were written under the present rules. */
  until: number;
  isUpgrade: boolean;
  /** When it last moved, by the system's clock. */
  movedAt: number;
  entries: number;
  changes: number;
}
