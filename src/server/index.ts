export { prepareFolders, startLoop } from './loop/loop.js';
export { startServer } from './server.js';
