exclude:
  - spec/fixtures
