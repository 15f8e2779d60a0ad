import { createActor } from 'xstate';
import { hold, nonPayDisconnect, owed, pair, premise, service } from '../../dist/index.js';
import { powerTable } from '../../dist/machines/power-table.js';

createActor(pair).start().send({ type: 'reconnect.unexecutable', code: '' });
createActor(hold).start().send({ type: 'charges.paid' });
createActor(service).start().send({ type: 'service.terminated' });
createActor(nonPayDisconnect).start().send({ type: 'deadline.passed' });
createActor(premise).start().send({ type: 'disconnect.sent' });

// @ts-expect-error A misspelt event would be dropped in silence.
createActor(owed).start().send({ type: 'payment.recieved' });

// @ts-expect-error A state that is renamed must not leave its row behind.
void powerTable['threatened.stillLife'];
// @ts-expect-error Nor its column.
void powerTable['threatened.stillLive']?.payed;
