import './bundled.js';
