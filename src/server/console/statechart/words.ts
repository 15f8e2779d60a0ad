import type { ChartState } from '../../../machines/chart.js';
import type { Vocabulary } from '../../../machines/diagrams.js';

/** An operator's words for the machines' states. A whole path takes the place of its last name. */
const stateWords: Readonly<Record<string, string>> = {
  pending: 'Waiting for an answer',
  completed: 'Done',
  asRequested: 'As asked',
  despiteCancel: 'Despite the cancel',
  cancelled: 'Cancelled',
  accepted: 'Cancel accepted',
  closed: 'Closed',
  withdrawn: 'Never sent',
  unexecutable: 'Could not be done',
  rejected: 'Rejected',
  answered: 'By the TDSP',
  unread: 'As unreadable',
  permitRequired: 'Needs a permit',
  onTime: 'On time',
  onTimeNotOnFriday: 'On time, not on a Friday',
  overdue: 'Overdue',
  overdueNotOnFriday: 'Overdue, not on a Friday',
  acknowledged: 'Accepted',
  confirmed: 'Confirmed',
  unanswered: 'No answer yet',

  any: 'Any state',
  threatened: 'Disconnect pending',
  unopposed: 'No reconnect',
  stopping: 'Reconnect on its way',
  stillLive: 'Reconnect failed',
  stopped: 'Stopped',
  disconnected: 'Cut off',
  reconnecting: 'Reconnect on its way',
  stranded: 'Reconnect failed',
  restored: 'Power back',
  averted: 'Stopped in time',
  unworked: 'Never worked',
  lapsed: 'Never answered',

  no: 'No claim',
  asked: 'Reconnect queued',
  paid: 'Paid',
  protected: 'Protected',
  cutWhileProtected: 'Cut while protected',
  newCustomer: 'New customer',
  waived: 'Waived',
  switchedAway: 'Switched away',
  gone: 'Gone',
};

export const eventWords: Readonly<Record<string, string>> = {
  'change.requested': 'we ask for a change',
  'change.accepted': 'change accepted',
  'change.rejected': 'change rejected',
  'cancel.requested': 'we ask to cancel',
  'cancel.accepted': 'cancel accepted',
  'cancel.rejected': 'cancel rejected',
  'request.withdrawn': 'we withdraw it',
  'transmission.rejected': 'file rejected',
  'response.complete': 'TDSP does it',
  'response.unexecutable': 'TDSP cannot',
  'response.reject': 'TDSP rejects',
  'response.permitRequired': 'permit needed',
  'deadline.passed': 'time is up',
  'hold.confirmed': 'hold confirmed',

  'disconnect.completed': 'disconnect worked',
  'disconnect.unworked': 'disconnect not worked',
  'disconnect.lapsed': 'power on, answer overdue',
  'disconnect.leftLate': 'disconnect left late',
  'reconnect.queued': 'reconnect queued',
  'reconnect.sent': 'reconnect sent',
  'reconnect.completed': 'reconnect worked',
  'reconnect.rejected': 'reconnect rejected',
  'reconnect.unexecutable': 'reconnect not worked',
  'reconnect.cancelled': 'reconnect cancelled',
  'power.restored': 'power seen on',
  'payment.received': 'customer pays',
  'bar.began': 'protection begins',
  'bar.ended': 'protection ends',
  'resolution.notOwed': 'found not owed',
  'customer.arrived': 'customer comes',
  'customer.movedOut': 'moves out',
  'customer.switchedAway': 'switches away',
  'customer.seen': 'customer seen',
};

/** The conditions that tell two arrows apart. An event with any other is marked, as one that counts only sometimes. */
export const guardWords: Readonly<Record<string, string>> = {
  fridayAuthorized: 'if Fridays are allowed',
  fridayBarredFromTheStart: 'if Fridays are barred',
  cancelAccepted: 'if it was cancelled',
  holdShown: 'if the hold was shown',
  disconnectStopped: 'if one got through',
  somePending: 'if a reconnect is pending',
  reconnectFailed: 'if a reconnect has ended',
  allFailed: 'if all have ended',
  allCancelled: 'if all were cancelled',
};

export const wordsForState = ({ path, name }: ChartState): string =>
  stateWords[path] ?? stateWords[path.split('.').at(-1) ?? ''] ?? name;

export const operatorWords: Vocabulary = {
  state: wordsForState,
  transition({ event, guard }) {
    const condition = guard && guardWords[guard];
    if (event === null) return condition ?? '';
    return `${eventWords[event] ?? event}${condition ? `,\\n${condition}` : guard ? '*' : ''}`;
  },
};
