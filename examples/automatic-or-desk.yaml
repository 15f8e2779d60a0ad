# What does `automatic` save, against a desk that sends reconnects in office hours?
premises: 5000
days: 30
seeds: 5
policies:
  desk: { deskHours: ['08:00', '17:00'] }
  automatic: { deskHours: ['08:00', '17:00'], automatic: true }
