import * as z from 'zod';
import { callback } from '../../book/arguments.js';
import { automaticSchema } from '../../book/settings.js';
import { linkSchema, sizeFields, wholeNumber, withinSize } from '../options.js';
import { defaultRates, type Rates } from '../population/stories.js';

const mostPolicies = 20;
/** The rest of the thousand is for the rare stories, whose rates are fixed. */
const mostPerThousand = 950;

const time = z.string().regex(/^([01]\d|2[0-3]):[0-5]\d$/, 'must be a time such as "08:00"');
const perThousand = 'must be a number of premises in a thousand, from 0 up';

const policy = z.strictObject({
  reconnectDelayMinutes: wholeNumber(0, 14 * 24 * 60).optional(),
  deskHours: z
    .tuple([time, time], 'must be two times, such as ["08:00", "17:00"]')
    .refine(([from, to]) => from < to, 'must open before it closes')
    .optional(),
  staffedOnWeekends: z.boolean('must be true or false').optional(),
  automatic: z.preprocess(
    (given) => (typeof given === 'boolean' ? { reconnect: given } : given),
    automaticSchema.optional(),
  ),
  link: linkSchema.optional(),
});

/** JavaScript would move a whole number to the front, and so change which policy is the first. */
const name = z
  .string()
  .regex(/^(?!\d+$).{1,60}$/, 'must be a name of up to 60 characters, and not a bare number');

export const questionFields = {
  ...sizeFields,
  seeds: wholeNumber(1, 1000).default(5),
  policies: z
    .record(name, policy, 'must give each policy under its name, as in { today: {} }')
    .refine(
      (all) => Object.keys(all).length >= 1 && Object.keys(all).length <= mostPolicies,
      `must have from 1 to ${mostPolicies}`,
    ),
  rates: z
    .strictObject(
      Object.fromEntries(
        Object.keys(defaultRates).map((rate) => [rate, z.number(perThousand).min(0, perThousand).optional()]),
      ),
    )
    .refine(
      (given) => Object.values(withDefaults(given)).reduce((sum, one) => sum + one) <= mostPerThousand,
      `must add up to at most ${mostPerThousand}, with the defaults`,
    )
    .optional(),
};

export const withDefaults = (given: Partial<Rates> = {}): Record<keyof Rates, number> => ({
  ...defaultRates,
  ...Object.fromEntries(Object.entries(given).filter(([, rate]) => rate !== undefined)),
});

/** What a file may say. */
export const questionSchema = z.strictObject(questionFields).check(withinSize);

export const compareOptionsSchema = z
  .strictObject({
    ...questionFields,
    settings: z.unknown().optional(),
    cores: wholeNumber(1, 256).optional(),
    onProgress: callback.optional(),
  })
  .check(withinSize);
