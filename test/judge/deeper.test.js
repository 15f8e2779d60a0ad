import { judgeEveryHistory } from './every-history.js';

judgeEveryHistory(5);
