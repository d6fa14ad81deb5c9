# The folder of this file is the root of the application.
RIL/SqlInjection:
  Enabled: true
