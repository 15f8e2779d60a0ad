import { memoryStore } from '../../src/index.js';
import { storeSuite } from './shared-suite.js';

storeSuite(memoryStore);
