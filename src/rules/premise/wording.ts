import { protectionWords } from '../journal/stored-facts.js';
import type { Circumstances } from './premise.js';

const holdWords = { paymentPlan: 'For a payment plan', tampering: 'For tampering' };

export const describeHold = ({ hold, since }: Circumstances['holds'][number]): string =>
  `${hold ? holdWords[hold] : 'For a reason that the TDSP has not given'}${since ? `, since ${since.slice(0, 10)}` : ''}`;

export const describeProtection = ({ reason, from, until }: Circumstances['protections'][number]): string =>
  `By ${protectionWords[reason]}, from ${from.slice(0, 10)}${until ? ` to ${until}` : ''}`;
