AllCops:
  TargetRubyVersion: 3.1
  NewCops: enable
  SuggestExtensions: false
  Exclude:
    - "spec/fixtures/**/*"
    - "examples/samples/**/*"
    - "target/**/*"
    - "tmp/**/*"
    - "fuzz/{artifacts,corpus,seeds,target}/**/*"

Layout/LineLength:
  AutoCorrect: false

Style/StringLiterals:
  EnforcedStyle: double_quotes

Style/StringLiteralsInInterpolation:
  EnforcedStyle: double_quotes

# Specs are nested blocks, and hold Ruby source in strings.
Metrics/BlockLength:
  Exclude:
    - "spec/**/*"

Lint/InterpolationCheck:
  Exclude:
    - "spec/**/*"

# `join(a, b)` is how the manual spells it.
Naming/MethodParameterName:
  AllowedNames: [a, b, id, it, to]

# `case node in ...` on its own counts for several branches.
Metrics/AbcSize:
  Max: 22

Metrics/CyclomaticComplexity:
  Max: 9

Metrics/PerceivedComplexity:
  Max: 10

Metrics/MethodLength:
  Max: 12

Metrics/ParameterLists:
  CountKeywordArgs: false

# The holes of `reparse` are spelled `%{name}`.
Style/FormatStringToken:
  Enabled: false
