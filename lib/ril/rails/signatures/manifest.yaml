dependencies:
  - name: bigdecimal
  - name: date
  - name: logger
  - name: monitor
  - name: pathname
  - name: time
