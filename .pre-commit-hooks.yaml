- id: eventbook-check
  name: eventbook check
  description: Reports the mistakes in event definitions. It is compiled once, on first use.
  entry: eventbook check
  language: rust
  pass_filenames: false
  # A file that is removed can break a reference too.
  always_run: true

- id: eventbook-check-installed
  name: eventbook check
  description: The same, with the eventbook that is on the PATH.
  entry: eventbook check
  language: system
  pass_filenames: false
  always_run: true
