library_sources += files(
  'constant_table.c',
  'names.c',
  'opcodes.c',
  'reader.c',
  'rules.c',
)
