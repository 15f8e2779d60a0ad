import type { IngestReport } from '../../book/ingest/types.js';
import { isError } from '../../edi/x12/problem.js';
import type { NoteResult } from '../../rules/facts/decisions.js';
import type { RequestResult } from '../../rules/requests/types.js';
import type { WeatherReport } from '../../rules/weather/weather.js';
import { keyHeaderName } from './idempotency.js';

/** An answer with the route's usual body, and another status. The server and its description both go by these. */
export interface RefusedAnswer {
  status: 404 | 422;
  description: string;
  applies: (answer: unknown) => boolean;
}

const refused: RefusedAnswer = {
  status: 422,
  description: 'It was refused, and its problems say why.',
  applies: (answer) => (answer as NoteResult | RequestResult).outcome === 'refused',
};

const notFound: RefusedAnswer = {
  status: 404,
  description: 'It was refused, since what it names is not in the book.',
  applies: (answer) =>
    refused.applies(answer) && (answer as NoteResult).problems.some(({ code }) => code === 'notFound'),
};

export const refusalsOfOne = [notFound, refused];

/** For a list of results, or the two of a clearance. */
export const keyReused: RefusedAnswer = {
  status: 422,
  description: `The ${keyHeaderName} was used with another body. Nothing was queued.`,
  applies: (answer) =>
    Object.values(answer as Record<string, RequestResult>).some(({ problems }) =>
      problems.some(({ field, code }) => code === 'keyReused' && field === keyHeaderName),
    ),
};

export const notEdi: RefusedAnswer = {
  status: 422,
  description: 'Nothing in the body is EDI, and its problems say what it is.',
  applies(answer) {
    const { applied, duplicate, parked, refused, skipped, problems } = answer as IngestReport;
    return (
      applied + duplicate + parked + refused + skipped === 0 &&
      problems.some(({ code }) => code === 'notEdi' || code === 'emptyFile')
    );
  },
};

export const notWeather: RefusedAnswer = {
  status: 422,
  description: 'Nothing in the body could be read, and its problems say why.',
  applies(answer) {
    const { recorded, duplicate, problems } = answer as WeatherReport;
    return recorded + duplicate === 0 && problems.some(isError);
  },
};
