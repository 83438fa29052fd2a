library_sources += files(
  'constant_block.c',
  'constant_table.c',
  'module.c',
  'options.c',
  'reflect.c',
  'state.c',
  'state_key.c',
  'translate.c',
)
