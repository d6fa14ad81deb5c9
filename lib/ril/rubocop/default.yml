# The cops are not listed here, since `plugins: ril` alone reads this file. See defaults.rb.
RIL:
  Enabled: true
