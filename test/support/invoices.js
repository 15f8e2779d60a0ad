/** Every finding in a book, as its invoice's number, its kind and its amount. */
export const findingsIn = async (book) =>
  (await book.invoices()).flatMap(({ number, findings }) =>
    findings.map(({ kind, amountCents }) => [number, kind, amountCents]),
  );

export const cancelOf = (invoice, fields) => ({
  ...invoice,
  reference: `C${invoice.reference}`,
  action: 'cancel',
  cites: invoice.reference,
  ...fields,
});

export const replacementOf = (invoice, fields) => ({
  ...invoice,
  reference: `N${invoice.reference}`,
  action: 'replace',
  cites: invoice.reference,
  ...fields,
});
