import { actionStyles } from './action-styles.js';
import { baseStyles } from './base-styles.js';
import { chartStyles } from './chart-styles.js';
import { liveScript } from './live-script.js';
import { partStyles } from './part-styles.js';
import { script } from './script.js';

const icon = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 24 24">
<rect width="24" height="24" rx="6" fill="#2457c5"/><path d="M13.5 4 7 13.5h4.5L10.5 20 17 10.5h-4.5z" fill="#fff"/>
</svg>`;

/** Kept as text in modules, so that they are wherever the compiled package is. */
export const assets: Readonly<Record<string, { type: string; text: string }>> = {
  '/assets/console.css': { type: 'text/css', text: baseStyles + partStyles + chartStyles + actionStyles },
  '/assets/console.js': { type: 'text/javascript', text: script + liveScript },
  '/assets/icon.svg': { type: 'image/svg+xml', text: icon },
};
