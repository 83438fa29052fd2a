library_sources += files(
  'compiler.c',
  'constant_table.c',
)
