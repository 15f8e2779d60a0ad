import { encodeMessage, envelopeFor } from '../../edi/write.js';
import { setControlNumber, writeEnvelope } from '../../edi/x12/write.js';
import type { Instant } from '../../market/dates.js';
import { baseDuns } from '../../market/tdsps.js';
import { transmissionKeys, transmissionName } from '../../rules/acknowledgements/keys.js';
import type { ClaimedInterchange, Route } from '../../rules/journal/outbox-items.js';
import type { RequestEntry } from '../../rules/orders/chain.js';
import type { Parcel } from '../../rules/outbox/parcels.js';
import { delimitersOf } from '../../rules/requests/stored-text.js';
import type { JournalDraft } from '../journal/journal-draft.js';
import type { Session } from '../session.js';

/** An interchange whose requests may not have their ids yet. */
export type Sealed = Omit<ClaimedInterchange, 'entryIds' | 'leasedUntil'> & { entries: RequestEntry[] };

/** With a partner's DUNS, names the value that has its last control number. */
export const controlPrefix = 'control:';
/** No partner is given this number or a lower one. */
export const controlFloorKey = `${controlPrefix}all`;

/** A 997's receiver is whatever a sender wrote, and a file's name has a limit. */
const longestNameOfPartner = 60;

/** Never one that we have used, nor one that the book has seen another system use, so that an acknowledgement has one meaning. */
async function nextControlNumber(
  session: Session,
  journal: JournalDraft,
  { sender, receiver }: Route,
): Promise<number> {
  const key = controlPrefix + baseDuns(receiver);
  const isUsed = async (number: number): Promise<boolean> =>
    (await journal.read(transmissionKeys(transmissionName(sender, receiver, String(number))).sent)).length >
    0;
  let number = Math.max(
    Number((await journal.writer.value(key)) ?? 0) + 1,
    Number((await journal.writer.value(controlFloorKey)) ?? 0) + 1,
    session.outbound.firstControlNumber ?? 1,
  );
  while (await isUsed(number)) number++;
  await journal.writer.setValue(key, String(number));
  return number;
}

/** Writes a parcel as an interchange, and notes its envelope on each request. */
export async function seal(
  session: Session,
  journal: JournalDraft,
  { route, items }: Parcel,
  now: Instant,
): Promise<Sealed> {
  const controlNumber = await nextControlNumber(session, journal, route);
  const sets = items.map(({ message }) => encodeMessage(message, journal.rules.market.layout));
  const envelope = envelopeFor(sets, { ...route, controlNumber, at: new Date(now) });
  const entries = items.flatMap(({ entry }) => entry ?? []);
  entries.forEach((entry, index) =>
    journal.note(
      entry,
      { is: 'enveloped', envelope: { ...envelope, control: setControlNumber(index) } },
      now,
    ),
  );
  return {
    name: `${route.receiver.replace(/[^A-Za-z0-9]/g, '_').slice(0, longestNameOfPartner)}-${envelope.interchange.control}.edi`,
    partner: route.receiver,
    controlNumber,
    edi: writeEnvelope(sets, envelope, delimitersOf(session.outbound)),
    references: entries.map(({ content }) => content.reference),
    entries,
  };
}
