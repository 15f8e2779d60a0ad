export { prepareFolders } from './loop/folders.js';
export { startLoop } from './loop/loop.js';
export { startServer } from './server.js';
