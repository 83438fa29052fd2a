library_sources += files(
  'arena.c',
  'buffer.c',
  'compiler.c',
  'diagnostics.c',
  'float_text.c',
  'text.c',
)
