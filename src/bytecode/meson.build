library_sources += files(
  'opcodes.c',
  'reader.c',
)
