# Prometheus alert rules for txset. Scrape /metrics with a token whose role is read, as the job "txset".
groups:
  - name: txset
    rules:
      - alert: TxsetDown
        # A server that is gone raises none of the other alerts.
        expr: absent(txset_healthy) or up{job="txset"} == 0
        for: 3m
        labels: { severity: page }
        annotations:
          summary: txset serve is not answering, so no one is watching for customers in the dark.
      - alert: TxsetNotKeptUp
        # One rule for every cause, so that problems which take turns page too.
        expr: min(txset_healthy) == 0
        for: 2m
        labels: { severity: page }
        annotations:
          summary: The book is not being kept up. Run "txset status", and see the runbook.
      - alert: TxsetSendingFailed
        expr: max(txset_problem{code="sendingFailed"}) == 1
        for: 1m
        labels: { severity: page }
        annotations:
          summary: The loop cannot send, so reconnects are not leaving.
      - alert: TxsetStoreNotWritable
        expr: max(txset_problem{code=~"storeReadOnly|storeFull"}) == 1
        for: 1m
        labels: { severity: page }
        annotations:
          summary: The store cannot be written, so payments are being refused.
      - alert: TxsetFilesSetAside
        expr: max(txset_problem{code="filesSetAside"}) == 1
        labels: { severity: ticket }
        annotations:
          summary: Files from the gateway could not be read. They may tell of a cut or a failed reconnect.
      - alert: TxsetWebhookBehind
        expr: max(txset_problem{code="webhookBehind"}) == 1
        for: 5m
        labels: { severity: ticket }
        annotations:
          summary: Changes are not reaching the webhook, so the back end is out of date.
      - alert: TxsetWeatherStale
        expr: max(txset_problem{code="weatherStale"}) == 1
        labels: { severity: ticket }
        annotations:
          summary: The weather is not known, so new disconnects for non-payment are refused.
      - alert: TxsetProblem
        # This says which problem it is.
        expr: max by (code) (txset_problem) == 1
        for: 2m
        labels: { severity: ticket }
        annotations:
          summary: 'The book has the problem {{ $labels.code }}. See the runbook.'
      - alert: TxsetCriticalException
        expr: max by (kind) (txset_exceptions{severity="critical"}) > 0
        labels: { severity: page }
        annotations:
          summary: '{{ $value }} critical {{ $labels.kind }} exceptions are open.'
      - alert: TxsetReconnectNotSent
        # A prepaid customer has only an hour, so this does not wait for the exception to turn critical.
        expr: max(txset_exceptions{kind="reconnectDue"}) > 0
        for: 20m
        labels: { severity: ticket }
        annotations:
          summary: Customers have paid, and their reconnects have not left.
      - alert: TxsetOutboxSlow
        expr: max(txset_outbox_oldest_age_seconds) > 3600
        labels: { severity: ticket }
        annotations:
          summary: Something has been in the outbox for over an hour.
