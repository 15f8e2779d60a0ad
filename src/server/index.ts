export { prepareFolders } from './loop/folders.js';
export { startLoop } from './loop/loop.js';
export { startServer } from './server.js';
export { Webhook } from './loop/webhook.js';
export { webhookTarget } from './loop/webhook-message.js';
export { WeatherPoll } from './loop/weather.js';
export { followTokenFile } from './access/token-file.js';
