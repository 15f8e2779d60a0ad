export type { DisconnectLocation } from '../market/codes.js';
export type { Layout } from '../market/layout.js';
export type { Transaction } from './decode.js';
export type * from './messages.js';
export { parseTransactions, readTransactions, type FileFault, type ReadOptions } from './read.js';
export { writeInterchange, writeTransaction, type InterchangeOptions, type WriteOptions } from './write.js';
export { formatProblem, type Problem } from './x12/problem.js';
export type { EdiSource, WebStream } from './x12/source.js';
export type { Delimiters, Group, Interchange, Segment, TransactionSet } from './x12/types.js';
