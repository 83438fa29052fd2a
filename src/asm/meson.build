library_sources += files(
  'assemble.c',
  'disassemble.c',
  'operand.c',
  'round_trip.c',
  'scanner.c',
  'spelling.c',
  'statement.c',
)
