import type { Listing } from './family/listing.js';
import { orderListing, type Order, type OrderFilter } from './orders/order.js';
import {
  registrationListing,
  type Registration,
  type RegistrationFilter,
} from './registrations/registration.js';

/** The lists of records that a book has, each with what it takes and gives. */
export interface RecordLists {
  /** The matching service orders, by date and then by reference. */
  orders: { filter: OrderFilter; item: Order };
  /** The matching move-ins, switches and move-outs, by date and then by reference. */
  registrations: { filter: RegistrationFilter; item: Registration };
}

export const listings: Record<keyof RecordLists, Listing> = {
  orders: orderListing,
  registrations: registrationListing,
};
