library_sources += files(
  'arithmetic.c',
  'debug.c',
  'flow.c',
  'fold.c',
  'ir.c',
  'liveness.c',
  'operations.c',
  'print.c',
  'vectors.c',
  'verify.c',
)
