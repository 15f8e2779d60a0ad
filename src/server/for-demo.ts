// Apart from index.ts, so that a real service does not load the demo.
export { demoBook } from './demo/demo-book.js';
export { startStandIn } from './demo/stand-in.js';
export { startServer } from './server.js';
