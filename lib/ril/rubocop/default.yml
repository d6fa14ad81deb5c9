RIL:
  Enabled: true

RIL/DeadStore:
  Description: Reports a value stored in a local that no path reads.
  Enabled: true

RIL/NilReceiver:
  Description: Reports a call on a local that holds a known nil on some path.
  Enabled: true

RIL/RedundantNilCheck:
  Description: Reports a nil check of a local that cannot be nil.
  Enabled: true

RIL/ShadowedArgument:
  Description: Reports a parameter that is overwritten before it is read.
  Enabled: true

RIL/UndefinedMethod:
  Description: Reports a call of a method that the receiver does not have.
  Enabled: false

RIL/UnreachableCode:
  Description: Reports code that no path reaches.
  Enabled: true

RIL/WrongArguments:
  Description: Reports a call whose arguments its method does not take.
  Enabled: false
