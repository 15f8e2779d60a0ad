import * as z from 'zod';
import { isDate } from '../../market/dates.js';

export const dateSchema = z.string().refine(isDate, 'must be a date, written YYYY-MM-DD');
