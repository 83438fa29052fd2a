library_sources += files(
  'constant_table.c',
  'opcodes.c',
  'reader.c',
)
