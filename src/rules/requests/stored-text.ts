import type { Message } from '../../edi/messages.js';
import { encodeMessage } from '../../edi/write.js';
import type { Delimiters } from '../../edi/x12/types.js';
import { defaultDelimiters, writeSetLines } from '../../edi/x12/write.js';
import type { Layout } from '../../market/layout.js';
import type { OutboundSettings } from '../settings.js';

export const delimitersOf = (outbound: OutboundSettings): Delimiters => ({
  ...defaultDelimiters,
  ...outbound.delimiters,
});

export const storedTextOf = (message: Message, layout: Layout, delimiters: Delimiters): string =>
  writeSetLines(encodeMessage(message, layout), '0001', delimiters).join('\n');
