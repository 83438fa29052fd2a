library_sources += files(
  'arena.c',
  'buffer.c',
  'diagnostics.c',
  'float_text.c',
)
