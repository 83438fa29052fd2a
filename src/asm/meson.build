library_sources += files(
  'assemble.c',
  'disassemble.c',
  'operand.c',
  'scanner.c',
  'spelling.c',
  'statement.c',
)
