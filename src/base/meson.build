library_sources += files(
  'arena.c',
  'buffer.c',
  'diagnostics.c',
)
