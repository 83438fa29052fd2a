# Seconds for one test: enough under sanitizers on a busy machine.
test_timeout = 900

test_includes = include_directories('.')

subdir('packaging')
subdir('portability')

if not build_command
  subdir_done()
endif

subdir('support')
subdir('unit')
subdir('cli')
subdir('demo')
subdir('effect')
subdir('harness')
subdir('pixel')
subdir('fuzz')
subdir('random')
subdir('bench')
subdir('example')
