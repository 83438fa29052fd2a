library_sources += files(
  'constant_table.c',
  'names.c',
  'opcodes.c',
  'plain.c',
  'program.c',
  'reader.c',
  'rules.c',
  'structure.c',
)
