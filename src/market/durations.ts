import { day, hour, minute } from './dates.js';

/** `2 d 5 h`, `3 h 20 min` or `45 min`. */
export function durationWords(length: number): string {
  const [days, hours, minutes] = [length / day, (length % day) / hour, (length % hour) / minute].map(
    Math.floor,
  );
  if (days) return hours ? `${days} d ${hours} h` : `${days} d`;
  if (hours) return minutes ? `${hours} h ${minutes} min` : `${hours} h`;
  return `${minutes} min`;
}
