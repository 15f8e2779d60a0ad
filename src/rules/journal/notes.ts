import type { Layout } from '../../market/layout.js';
import { decodeStoredText, type Entry, type EntryMeta, type Stamp } from './entry.js';
import type { Envelope } from './envelope.js';

/** What became of an entry after it was written. A note is a row of the journal too, so no row is ever changed. */
export type Note =
  /** It was sealed in an interchange, or it came again in another. */
  | { is: 'enveloped'; envelope: Envelope }
  | { is: 'sent' }
  /** Nobody confirmed its sending, but there is proof that it left. */
  | { is: 'delivered' }
  | { is: 'withdrawn'; reason: string }
  | { is: 'heldBack'; reason: string }
  | { is: 'leftLate' }
  /** A queued reconnect left on a later day. `from` is the file that showed it, if one did. */
  | { is: 'redated'; text: string; from?: Pick<EntryMeta, 'file' | 'component'> };

export function applyNote(entry: Entry, note: Note, stamp: Stamp, layout: Layout): void {
  const { dispatch } = entry.meta;
  if (note.is === 'enveloped') entry.envelopes.push(note.envelope);
  if (!dispatch) return;
  switch (note.is) {
    case 'sent':
      Object.assign(dispatch, { sentAt: stamp.at, sentBy: stamp.by });
      break;
    case 'delivered':
      dispatch.sentAt = dispatch.queuedAt;
      break;
    case 'withdrawn':
      Object.assign(dispatch, { withdrawn: note.reason, stopped: stamp });
      break;
    case 'heldBack':
      Object.assign(dispatch, { sentAt: stamp.at, heldBack: note.reason, stopped: stamp });
      break;
    case 'leftLate':
      dispatch.leftLateAt = stamp.at;
      break;
    case 'redated':
      dispatch.redated = stamp;
      entry.text = note.text;
      entry.content = decodeStoredText(note.text, layout).message;
      Object.assign(entry.meta, note.from);
      break;
  }
}
