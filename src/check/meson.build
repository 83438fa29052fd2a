library_sources += files(
  'check.c',
  'flow.c',
  'operands.c',
  'ps_1_x.c',
  'registers.c',
  'report.c',
)
