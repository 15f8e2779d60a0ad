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
        expr: max by (code) (txset_problem) == 1
        for: 2m
        labels: { severity: page }
        annotations:
          summary: 'The book is not being kept up: {{ $labels.code }}. Run "txset status".'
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
