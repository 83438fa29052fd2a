library_sources += files(
  'code.c',
  'module.c',
  'variables.c',
)
