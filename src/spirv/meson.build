library_sources += files(
  'code.c',
  'images.c',
  'module.c',
  'variables.c',
)
