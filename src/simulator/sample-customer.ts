import type { CustomerDetails } from '../rules/requests/types.js';

/** Who lives at every simulated premise. The 555-01 numbers are kept for fiction. */
export const sampleCustomer: CustomerDetails = {
  customerName: 'SAMPLE CUSTOMER',
  address: '1 EXAMPLE ROAD',
  city: 'ANYTOWN',
  state: 'TX',
  zip: '75001',
  contactName: 'SAMPLE CONTACT',
  phone: '2145550100',
};
